# Three replicas of the server. docs/service.md shows how to deploy and call them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: resbisim
spec:
  replicas: 3
  selector:
    matchLabels: {app: resbisim}
  template:
    metadata:
      labels: {app: resbisim}
    spec:
      # Above --drain-timeout, so that the server ends its calls before it is killed.
      terminationGracePeriodSeconds: 75
      automountServiceAccountToken: false
      volumes:
        - {name: token, secret: {secretName: resbisim}}
      containers:
        - name: resbisim
          image: resbisim:v1.0.0 # build it with examples/Dockerfile, and name your own registry
          args:
            - serve
            - --listen=:50051
            - --metrics=:9090
            - --allow-public-metrics
            - --log-format=json
            - --max-searches=2
            - --max-memory=1GiB
            - --max-request-bytes=128MiB
            - --net-cache=256MiB
            - --max-connections=256
            - --token-file=/etc/resbisim/token # read again when the secret changes
            - --drain-timeout=65s # a call with the default time budget can finish
          env:
            - name: GOMEMLIMIT
              value: 5GiB
          volumeMounts:
            - {name: token, mountPath: /etc/resbisim, readOnly: true}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9090}
          # A core for each search. The limits above come to 4.4 GiB, by the sum in docs/service.md.
          resources:
            requests: {cpu: "2", memory: 6Gi}
            limits: {memory: 6Gi}
          # The probes need no token, no slot and no gRPC connection, so a full server passes them.
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 20
            timeoutSeconds: 10
          securityContext:
            runAsNonRoot: true
            runAsUser: 65532
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
---
# Headless: the name resolves to every ready replica, and the client balances its calls over them.
# With one cluster address, a client's one connection would take all of its calls to one replica.
apiVersion: v1
kind: Service
metadata:
  name: resbisim
spec:
  clusterIP: None
  selector: {app: resbisim}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
