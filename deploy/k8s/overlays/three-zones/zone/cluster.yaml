- op: replace
  path: /spec/template/spec/containers/0/args/1
  value: /etc/nats/cluster.conf
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: SERVER_NAME
    valueFrom:
      fieldRef: {fieldPath: metadata.name}
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: ROUTE_PASSWORD
    valueFrom:
      secretKeyRef: {name: cmed, key: ROUTE_PASSWORD}
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: ROUTES
    value: >-
      ["nats://route:$(ROUTE_PASSWORD)@nats-a:6222",
      "nats://route:$(ROUTE_PASSWORD)@nats-b:6222",
      "nats://route:$(ROUTE_PASSWORD)@nats-c:6222"]
