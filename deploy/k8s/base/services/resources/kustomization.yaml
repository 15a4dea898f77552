apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -resources
labels:
  - pairs: {app.kubernetes.io/component: resources}
    includeSelectors: true
