from app.web import accounts, calculator, company, compat, labs, operations, quotes, stations
from app.web.api import atlas, catalogue, estimate, horizon, meter, places, reference, satellite
from app.web.api import labs as labs_api

PAGES = (calculator, accounts, stations, company, quotes, labs, operations)
APIS = (estimate, atlas, places, satellite, meter, horizon, catalogue, labs_api, reference, compat)
BLUEPRINTS = [module.blueprint for module in (*PAGES, *APIS)]
