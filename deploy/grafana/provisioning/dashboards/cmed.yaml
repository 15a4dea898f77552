apiVersion: 1
providers:
  - name: cmed
    folder: CMED
    type: file
    options: {path: /etc/grafana/dashboards}
