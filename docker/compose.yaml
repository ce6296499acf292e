# export SPARK_CONNECT_AUTHENTICATE_TOKEN=$(openssl rand -hex 32)
# docker compose up            one server, at sc://127.0.0.1:15002
# docker compose up cluster    a server in front of a master and two workers, at sc://127.0.0.1:15003
name: cobasket

x-spark: &spark
  build:
    context: ../spark
    dockerfile: ../docker/Dockerfile
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-token: &token
  SPARK_CONNECT_AUTHENTICATE_TOKEN: ${SPARK_CONNECT_AUTHENTICATE_TOKEN:?set it to a long random text}

services:
  spark:
    <<: *spark
    ports: ["127.0.0.1:15002:15002"]
    environment:
      <<: *token
      COBASKET_SPARK_CONF: ${COBASKET_SPARK_CONF:-}

  cluster:
    <<: *spark
    profiles: [cluster]
    ports: ["127.0.0.1:15003:15002"]
    environment:
      <<: *token
      COBASKET_SPARK_CONF: |
        spark.master=spark://master:7077
        spark.driver.host=cluster
        spark.driver.memory=2g
        spark.executor.memory=2g
        ${COBASKET_SPARK_CONF:-}
    depends_on:
      master: { condition: service_healthy }
      worker: { condition: service_started }

  master:
    <<: *spark
    profiles: [cluster]
    command: [/opt/spark/bin/spark-class, org.apache.spark.deploy.master.Master, --host, master]
    environment:
      SPARK_MASTER_OPTS: -Dspark.master.rest.enabled=false
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/master/7077"]
      interval: 5s
      start_period: 60s

  worker:
    <<: *spark
    profiles: [cluster]
    command: [/opt/spark/bin/spark-class, org.apache.spark.deploy.worker.Worker, "spark://master:7077"]
    environment:
      SPARK_WORKER_CORES: "2"
      SPARK_WORKER_MEMORY: 2g
      SPARK_WORKER_DIR: /opt/spark/work-dir
    deploy:
      replicas: 2
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/$$HOSTNAME/8081"]
      interval: 5s
      start_period: 60s
    depends_on:
      master: { condition: service_healthy }
