"""The HTTP service, wired together."""

import gc
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import cache, partial

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from app.domain.provenance import ENGINE_VERSION
from app.routers import (
    aggregates,
    benchmarks,
    factor_sets,
    footprints,
    fuels,
    imports,
    indicators,
    inventories,
    lines,
    operations,
    page,
    primary_energy,
    pseudonyms,
    reports,
    scenarios,
    site_emissions,
    site_reports,
    swagger,
    targets,
    templates,
    uncertainty,
)
from app.settings import Settings
from app.web.compression import CompressionMiddleware
from app.web.contract import ANSWER_HEADERS
from app.web.log import log_own_sets
from app.web.middleware import HeadMiddleware, PrefixMiddleware
from app.web.observing import LoggingMiddleware
from app.web.openapi import openapi_of
from app.web.problems import answer_errors_as_problems
from app.web.route import DirectRoutes
from app.web.service import Service

ROUTERS = (
    indicators,
    aggregates,
    scenarios,
    targets,
    footprints,
    reports,
    imports,
    templates,
    uncertainty,
    benchmarks,
    site_emissions,
    inventories,
    primary_energy,
    site_reports,
    lines,
    fuels,
    factor_sets,
    pseudonyms,
    operations,
    swagger,
    page,
)
DESCRIPTION = """The cement industry's CO₂: CSI/GCCA and FICEM indicators, national totals, scenarios and reports.

Null means absent, and zero is a value. Figures are never rounded. Errors are `application/problem+json`, with every
fault under `findings`. No plant data is stored. The examples are invented.

A body may be sent with `Content-Encoding: gzip`, and text answers follow `Accept-Encoding`. HEAD works wherever GET
does. A number's `x-usual-band` names its band in the factor set, with the ends that the newest shipped set gives it."""
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


@contextmanager
def _fewer_collections() -> Iterator[None]:
    """By default the garbage collector runs every few requests and finds next to nothing: they make no cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def create_app(settings: Settings | None = None) -> FastAPI:
    service = Service(settings or Settings())

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        service.start()
        service.tokens.start()
        log_own_sets(service.store.taken_ids)
        async with service.workers.running():
            with _fewer_collections():
                yield
        service.store.engine.dispose()

    app = FastAPI(
        title="cement-mrv",
        version=ENGINE_VERSION,
        description=DESCRIPTION,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.service = service
    app.openapi = cache(partial(openapi_of, app))  # type: ignore[method-assign]
    # Not include_router, which matches every request's path twice.
    app.router.routes += [route for resource in ROUTERS for route in resource.router.routes]
    answer_errors_as_problems(app)
    # A request passes through the middleware in the reverse of this order.
    app.add_middleware(DirectRoutes, routes=app.router.routes)
    app.add_middleware(CompressionMiddleware)
    app.add_middleware(LoggingMiddleware)
    app.add_middleware(HeadMiddleware)
    if prefix := service.settings.root_path:
        app.add_middleware(PrefixMiddleware, prefix=prefix)
    if origins := service.settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "HEAD", "POST"],
            # Tracing libraries each add their own headers. The list of origins is what limits access.
            allow_headers=["*"],
            expose_headers=list(ANSWER_HEADERS),
        )
    return app
