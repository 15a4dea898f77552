apiVersion: v1
kind: Namespace
metadata:
  name: cmed
  labels: {pod-security.kubernetes.io/enforce: restricted}
