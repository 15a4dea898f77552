apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../base]
nameSuffix: -main
labels:
  - pairs: {cmed/centre: main}
    includeSelectors: true
