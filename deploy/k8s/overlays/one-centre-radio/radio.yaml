apiVersion: v1
kind: Service
metadata:
  name: radio
spec:
  type: LoadBalancer
  # This keeps the sender's address. Both the policy and the bridge drop packets from any but the gateway's.
  externalTrafficPolicy: Local
  selector: {app.kubernetes.io/name: cmed, app.kubernetes.io/component: radio-bridge}
  ports:
    - {name: audio, protocol: UDP, port: 5004}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: radio
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: radio-bridge}
  ingress:
    - from:
        - ipBlock: {cidr: 192.0.2.10/32}
      ports: [{protocol: UDP, port: 5004}]
