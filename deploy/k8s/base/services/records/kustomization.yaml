apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../service]
nameSuffix: -records
labels:
  - pairs: {app.kubernetes.io/component: records}
    includeSelectors: true
patches:
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: POSTGRES_PASSWORD
          valueFrom:
            secretKeyRef: {name: cmed, key: POSTGRES_PASSWORD}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: CMED_DATABASE_URL
          value: postgresql://cmed:$(POSTGRES_PASSWORD)@postgres-$(CMED_CENTER):5432/cmed
