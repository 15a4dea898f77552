# What every service is. A folder under ../services gives it a name.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [deployment.yaml, budget.yaml]
labels:
  - pairs: {app.kubernetes.io/name: cmed}
    includeSelectors: true
