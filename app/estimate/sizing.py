"""The sizing rule applied to a request's faces."""

from app.estimate.answer import Sizing
from app.estimate.production import FaceYield, Production
from app.estimate.request import MAX_MODULES, EstimateRequest
from app.estimate.scene import Scene
from app.physics.sizing import LOSS_ALLOWANCE, modules_needed, share_out

# Under this mean daily radiation, as around the polar night, the rule asks for thousands of modules.
DARK_DAY_KWH_M2 = 0.02


def _period_day_kwh_m2(face: FaceYield) -> float:
    return face.period_poa_kwh_m2 / float(face.scene.period_days.sum())


def is_period_dark(faces: list[FaceYield]) -> bool:
    return max(map(_period_day_kwh_m2, faces)) < DARK_DAY_KWH_M2


def sized_production(scene: Scene, request: EstimateRequest, faces: list[FaceYield], use_year_kwh: float) -> Production:
    """Faces without a count share what the rule asks beyond the counted ones. A dark period is sized on the year."""
    counts = [face.face.modules or 0 for face in faces]
    uncounted = [index for index, face in enumerate(faces) if face.face.modules is None]
    if uncounted:
        dark = is_period_dark(faces)
        days_kwh_m2 = [face.poa_kwh_m2 / 365 if dark else _period_day_kwh_m2(face) for face in faces]
        module_kwh = [request.module.power_w / 1000 * day_kwh_m2 for day_kwh_m2 in days_kwh_m2]
        counted_kwh = sum(count * kwh for count, kwh in zip(counts, module_kwh, strict=True))
        need_kwh = LOSS_ALLOWANCE * use_year_kwh / 365 - counted_kwh
        room = [faces[index].room if days_kwh_m2[index] >= DARK_DAY_KWH_M2 else 0 for index in uncounted]
        shares = share_out(need_kwh, [module_kwh[index] for index in uncounted], room)
        for index, count in zip(uncounted, shares, strict=True):
            counts[index] = count
    return Production(scene, request, faces, counts)


def sizing_of(production: Production, use_year_kwh: float) -> Sizing:
    request, faces = production.request, production.faces
    module_day_kwh = request.module.power_w / 1000 * production.mean_of([_period_day_kwh_m2(face) for face in faces])
    by_rule = modules_needed(LOSS_ALLOWANCE * use_year_kwh / 365, module_day_kwh, MAX_MODULES)
    # With no modules yet, one on each face shows what a module gives.
    sample = production if production.modules else Production(production.scene, request, faces, [1] * len(faces))
    return {
        "use_year_kwh": use_year_kwh,
        "use_day_kwh": use_year_kwh / 365,
        "module_day_kwh": module_day_kwh,
        "modules": production.modules,
        "modules_by_rule": None if is_period_dark(faces) else by_rule,
        "array_kwp": production.array_kwp,
        "coverage_percent": 100 * production.energy_kwh / use_year_kwh if use_year_kwh > 1e-6 else None,
        "modules_for_full_cover": modules_needed(use_year_kwh, sample.energy_kwh / sample.modules, MAX_MODULES),
    }
