apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -radio-bridge
labels:
  - pairs: {app.kubernetes.io/component: radio-bridge}
    includeSelectors: true
