apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -rollcall
labels:
  - pairs: {app.kubernetes.io/component: rollcall}
    includeSelectors: true
