# Lets Kubernetes mount the same files as Compose does.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: nats
    files: [server.conf, cluster.conf]
