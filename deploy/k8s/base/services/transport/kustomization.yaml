apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -transport
labels:
  - pairs: {app.kubernetes.io/component: transport}
    includeSelectors: true
