FROM python:3.11-slim AS build
RUN python -m venv /opt/olmo-pv
WORKDIR /source
COPY requirements.txt .
RUN /opt/olmo-pv/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/olmo-pv/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 1000 --create-home olmo && install -d -o olmo -g olmo /data
COPY --from=build /opt/olmo-pv /opt/olmo-pv
ENV PATH=/opt/olmo-pv/bin:$PATH OLMO_DATA_DIR=/data PYTHONUNBUFFERED=1
USER olmo
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["olmo-pv", "serve", "--host", "0.0.0.0", "--port", "8000"]
