apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -capability
labels:
  - pairs: {app.kubernetes.io/component: capability}
    includeSelectors: true
