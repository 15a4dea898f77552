# For a Prometheus inside the cluster that may list the pods of the namespace cmed.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules/*.yml]

scrape_configs:
  - job_name: cmed
    honor_labels: true # the records service names its center itself
    kubernetes_sd_configs:
      - role: pod
        namespaces: {names: [cmed]}
        selectors: [{role: pod, label: app.kubernetes.io/name=cmed}]
    relabel_configs:
      - {source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_component], target_label: component}
      - {source_labels: [__meta_kubernetes_pod_label_cmed_centre], target_label: centre}
      - {source_labels: [__meta_kubernetes_pod_name], target_label: instance}
