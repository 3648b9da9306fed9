"""The route class of /v1. It does what every route shares: the token, the query, Accept and ETag."""

from collections import Counter
from collections.abc import Callable, Coroutine, Iterable
from inspect import iscoroutinefunction, signature
from typing import Any

from fastapi import Request, Response
from fastapi.dependencies.utils import request_params_to_args
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.datastructures import QueryParams
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Receive, Send
from starlette.types import Scope as AsgiScope

from app.domain.common_codes import CONFLICTING_FIELDS
from app.domain.errors import InvalidInput, Refusal
from app.domain.findings import Finding
from app.domain.reading import unknown_field
from app.domain.text import Text
from app.jobs.job import MEDIA_TYPES, Format
from app.settings import Scope
from app.web.caching import with_etag
from app.web.headers import header
from app.web.middleware import route_path
from app.web.negotiation import preferred_format
from app.web.service import authenticate, require, service_of

_TWICE = Text("Give this parameter once.")


class ContractRoute(APIRoute):
    """Checks the token before anything is read, and refuses unknown or repeated query parameters.

    A route with a `format` parameter also follows the Accept header. A GET that answers JSON has an ETag.

    FastAPI takes longer to resolve a handler's parameters than a plant-year takes to calculate. So a handler that takes
    only the request and optional query parameters, and makes its own response, is called directly.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        dependants = (self.dependant, *self.dependant.dependencies)
        self._scope: Scope = (self.openapi_extra or {})["x-scope"]
        self._parameters = {field.alias: field for each in dependants for field in each.query_params}
        self._formats = self._offered_formats()
        self._vary = (b"Accept", b"Accept-Language") if self._formats else (b"Accept-Language",)
        self.has_etag = self.methods == {"GET"} and self.response_model is not None
        declared = signature(self.endpoint)
        required = [name for name, each in declared.parameters.items() if each.default is each.empty]
        self.is_direct = (
            iscoroutinefunction(self.endpoint)
            and declared.return_annotation is Response
            and required == ["request"]
            and len(declared.parameters) == 1 + len(self.dependant.query_params)
            and not self.has_etag
        )
        if self.is_direct:
            self.app = self._call_directly

    def _offered_formats(self) -> tuple[Format, ...]:
        """The values that `?format=` takes, with its default first."""
        if (field := self._parameters.get("format")) is None:
            return ()
        valid = (each for each in MEDIA_TYPES if not request_params_to_args([field], QueryParams(format=each))[1])
        return tuple(sorted(valid, key=lambda each: each != field.default))

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def checked(request: Request) -> Response:
            if not service_of(request).tokens.is_open:
                await authenticate(request)
            self._prepare(request)
            response = await handle(request)
            return with_etag(request, response) if self.has_etag and response.status_code == 200 else response

        return checked

    async def _call_directly(self, scope: AsgiScope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        given: dict[str, Any] = {}
        if not service_of(request).tokens.is_open:
            await authenticate(request)
        self._prepare(request)
        if scope["query_string"]:
            query = request.query_params
            fields = [field for name, field in self._parameters.items() if name in query]
            given, errors = request_params_to_args(fields, query)
            if errors:
                raise RequestValidationError(errors)
        response = await self.endpoint(request, **given)
        await response(scope, receive, send)

    def _prepare(self, request: Request) -> None:
        scope = request.scope
        scope["state"]["vary"] = self._vary
        require(request, self._scope)
        if self._formats:
            self._follow_accept(scope)
        if scope["query_string"]:
            query = request.query_params
            if len(query.multi_items()) > len(query) or not query.keys() <= self._parameters.keys():
                raise InvalidInput(_query_faults(request, list(self._parameters)))

    def _follow_accept(self, scope: AsgiScope) -> None:
        """Adds `format` to a query that lacks it. This must run before the request parses and caches its query."""
        preferred = preferred_format(header(scope, b"accept"), self._formats)
        if preferred != self._formats[0] and "format" not in QueryParams(scope["query_string"]):
            scope["query_string"] += b"&format=" + preferred.encode()


class DirectRoutes:
    """Takes a POST straight to a route that is called directly. FastAPI's own layers add a tenth to a plant-year."""

    def __init__(self, app: ASGIApp, routes: Iterable[BaseRoute]) -> None:
        self._app = app
        direct = (each for each in routes if isinstance(each, ContractRoute) and each.is_direct)
        self._routes = {each.path: each for each in direct if each.methods == {"POST"} and not each.param_convertors}

    async def __call__(self, scope: AsgiScope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "POST" or not (route := self._routes.get(route_path(scope))):
            return await self._app(scope, receive, send)
        scope["route"] = route
        try:
            await route.app(scope, receive, send)
        except (Refusal, RequestValidationError) as error:
            handle = scope["app"].exception_handlers[Refusal if isinstance(error, Refusal) else RequestValidationError]
            await (await handle(Request(scope), error))(scope, receive, send)


def _query_faults(request: Request, known: list[str]) -> list[Finding]:
    counts = Counter(name for name, _ in request.query_params.multi_items())
    return [
        CONFLICTING_FIELDS(_TWICE, f"?{name}") if name in known else unknown_field(name, known, f"?{name[:100]}")
        for name, count in counts.most_common(100)
        if count > 1 or name not in known
    ]
