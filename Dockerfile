FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*

RUN --mount=type=bind,target=/source pip install --no-cache-dir --constraint /source/requirements.txt /source

RUN useradd --create-home girassol && install -d -o girassol -m 700 /data
USER girassol
WORKDIR /data
VOLUME /data
ENV GIRASSOL_DATA_DIR=/data PRODUCTION=true PYTHONUNBUFFERED=1

EXPOSE 8000
CMD ["girassol", "serve", "--host", "0.0.0.0"]
