apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../zone]
nameSuffix: -a
labels:
  - pairs: {cmed/centre: a}
    includeSelectors: true
patches:
  - target: {kind: Deployment|StatefulSet}
    patch: |
      - op: add
        path: /spec/template/spec/nodeSelector
        value: {topology.kubernetes.io/zone: zone-a}
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: CMED_PUBLIC_URL, value: "https://a.cmed.example.org"}
