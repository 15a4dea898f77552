# For Compose, where a service's name resolves to every copy of it.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules/*.yml]

scrape_configs:
  - job_name: cmed
    honor_labels: true # the records service names its center itself
    dns_sd_configs:
      - names: [notifier, rollcall, capability, transport, resources, radio-bridge, records, gateway]
        type: A
        port: 8080
        refresh_interval: 10s
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: component}
      - {target_label: centre, replacement: main}
