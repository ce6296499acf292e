# The official Spark image plus Node, which runs the start script and cobasket's tasks.
# Build it with spark/ as the context: docker build --file docker/Dockerfile spark
FROM node:22-bookworm-slim AS node

FROM apache/spark:4.3.0-scala2.13-java17-ubuntu

# The binary needs only glibc and libstdc++, which the Spark image has.
COPY --from=node /usr/local/bin/node /usr/local/bin/node
COPY start.mjs server.properties log4j2.properties /opt/cobasket/

# Inside the container the server listens on every address. Publish its port on 127.0.0.1 only.
ENV COBASKET_SPARK_ADDRESS=0.0.0.0
EXPOSE 15002

# The image's user "spark", who owns this folder.
USER 185
WORKDIR /opt/spark/work-dir
RUN ["node", "--check", "/opt/cobasket/start.mjs"]

HEALTHCHECK --interval=10s --timeout=5s --start-period=120s CMD ["bash", "-c", ": </dev/tcp/127.0.0.1/15002"]

ENTRYPOINT ["/usr/bin/tini", "--"]
CMD ["node", "/opt/cobasket/start.mjs"]
