"""Routes for load balancers and for Prometheus."""

import hmac

from flask import Blueprint, Response, abort, current_app, request
from prometheus_client import CONTENT_TYPE_LATEST
from sqlalchemy import text

from app.extensions import current_settings, db
from app.web.access import public
from app.web.api.endpoint import json_response

blueprint = Blueprint("operations", __name__)


@blueprint.get("/healthz")
@public
def health() -> Response:
    db.session.execute(text("SELECT version_num FROM alembic_version"))
    response = json_response({"status": "ok"})
    response.cache_control.no_store = True
    return response


@blueprint.get("/metrics")
@public
def metrics() -> Response:
    if not _may_read_metrics():
        abort(403, "Metrics need the header `Authorization: Bearer` with the value of OLMO_METRICS_TOKEN.")
    return Response(current_app.extensions["metrics"].text(), content_type=CONTENT_TYPE_LATEST)


def _may_read_metrics() -> bool:
    if token := current_settings().metrics_token:
        return hmac.compare_digest(request.headers.get("Authorization", "").encode(), f"Bearer {token}".encode())
    forwarded = any(name in request.headers for name in ("X-Forwarded-For", "X-Real-IP", "Forwarded"))
    return request.remote_addr in ("127.0.0.1", "::1") and not forwarded
