apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -notifier
labels:
  - pairs: {app.kubernetes.io/component: notifier}
    includeSelectors: true
