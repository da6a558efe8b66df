# The base with TLS on the gRPC port, from the secret planyard-tls.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - ../base

configMapGenerator:
  - name: planyard
    behavior: merge
    literals:
      - PLANYARD_TLS_CERT=/etc/planyard/tls/tls.crt
      - PLANYARD_TLS_KEY=/etc/planyard/tls/tls.key

patches:
  - path: certificate-volume.yaml
