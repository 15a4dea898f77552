apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../zone]
nameSuffix: -b
labels:
  - pairs: {cmed/centre: b}
    includeSelectors: true
patches:
  - target: {kind: Deployment|StatefulSet}
    patch: |
      - op: add
        path: /spec/template/spec/nodeSelector
        value: {topology.kubernetes.io/zone: zone-b}
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: CMED_PUBLIC_URL, value: "https://b.cmed.example.org"}
