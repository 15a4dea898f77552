# One center with a radio gateway. Name the gateway's address here and in radio.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: cmed
resources: [../one-centre, radio.yaml]
configMapGenerator:
  - name: settings
    behavior: merge
    literals:
      - CMED_RADIO_URL=rtp://192.0.2.10:5004?listen=5004
patches:
  # Only the copy that works the channel listens, and the Service cannot tell which that is.
  - target: {kind: Deployment, name: cmed-radio-bridge-main}
    patch: |
      - {op: replace, path: /spec/replicas, value: 1}
      - {op: replace, path: /spec/strategy, value: {type: Recreate}}
