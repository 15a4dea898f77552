# One center. An overlay gives it an id, as both the label cmed/centre and the suffix of its names.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - nats.yaml
  - postgres.yaml
  - gateway.yaml
  - services/notifier
  - services/rollcall
  - services/capability
  - services/transport
  - services/resources
  - services/radio-bridge
  - services/records
  - services/gateway
