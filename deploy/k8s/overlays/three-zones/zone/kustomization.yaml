# A center whose NATS is one of a cluster of three.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../base]
patches:
  - target: {kind: StatefulSet, name: nats}
    path: cluster.yaml
