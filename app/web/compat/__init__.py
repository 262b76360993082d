"""Read-only endpoints that answer as PVWatts and PVGIS do, on our pipeline."""

from flask import Blueprint, Response

from app.web.compat import pvgis, pvwatts

blueprint = Blueprint("compat", __name__)
blueprint.register_blueprint(pvwatts.blueprint)
for name, prefix in (("pvgis", "/api"), ("pvgis_5_2", "/api/v5_2"), ("pvgis_5_3", "/api/v5_3")):
    blueprint.register_blueprint(pvgis.blueprint, name=name, url_prefix=prefix)


@blueprint.after_request
def allow_any_origin(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.headers["Access-Control-Allow-Headers"] = "Authorization, X-Api-Key"
    response.headers["Access-Control-Expose-Headers"] = "X-Olmo-Warnings, Retry-After"
    return response
