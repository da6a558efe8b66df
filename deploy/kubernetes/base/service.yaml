apiVersion: v1
kind: Service
metadata:
  name: planyard
spec:
  # Headless: a virtual address would pin all the calls of a connection to one replica.
  clusterIP: None
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: metrics, port: 9464, targetPort: metrics}
