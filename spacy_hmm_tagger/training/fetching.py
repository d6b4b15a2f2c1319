"""Files over HTTP, with a plain message for each way in which that fails."""

import http.client
import urllib.error
import urllib.parse
import urllib.request
from dataclasses import dataclass
from typing import IO

from ..errors import TaggerError
from .progress import byte_progress

_BLOCK = 1 << 16


class DownloadError(TaggerError):
    pass


class NotOnServer(DownloadError):
    pass


@dataclass(frozen=True)
class Server:
    url: str
    timeout: float  # the seconds of silence that it is allowed

    def __post_init__(self) -> None:
        try:
            parts = urllib.parse.urlsplit(self.url)
            is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_valid = False
        if not is_valid or not self.url.isascii() or " " in self.url:
            raise TaggerError(f"{self.url!r} is not an address such as https://example.org/ud.")

    def address(self, path: str) -> str:
        return f"{self.url.rstrip('/')}/{urllib.parse.quote(path)}"

    def copy(self, path: str, file: IO[bytes], *, show_progress: bool = True) -> None:
        """Append the server's file at `path`."""
        url = self.address(path)
        with self._open(url) as response:
            expected, received = response.length, 0
            with byte_progress(path.rpartition("/")[2], expected, show_progress) as progress:
                while block := self._read(response, url):
                    file.write(block)
                    received += len(block)
                    progress.update(len(block))
        if expected is not None and received < expected:
            raise DownloadError(
                f"{url} was cut off after {received:,} of {expected:,} bytes. Try again."
            )

    def _open(self, url: str) -> http.client.HTTPResponse:
        try:
            # A new opener reads the proxy variables as they are now.
            return urllib.request.build_opener().open(url, timeout=self.timeout)
        except urllib.error.HTTPError as error:
            error.close()
            kind = NotOnServer if error.code == 404 else DownloadError
            answer = f"{error.code} {error.reason}"
            raise kind(f"{url}{_route(url)}: the server answered {answer}.") from None
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise DownloadError(
                f"Cannot reach {url}{_route(url)}: {self._cause(error)}. Are you offline? Behind a "
                "proxy, set HTTPS_PROXY. --url names a mirror, and `train` takes a file that you "
                "have."
            ) from None

    def _read(self, response: http.client.HTTPResponse, url: str) -> bytes:
        try:
            return response.read1(_BLOCK)
        except (OSError, http.client.HTTPException) as error:
            raise DownloadError(f"{url} was cut off: {self._cause(error)}. Try again.") from None

    def _cause(self, error: Exception) -> str:
        cause = error.reason if isinstance(error, urllib.error.URLError) else error
        if isinstance(cause, TimeoutError):
            return f"no answer for {self.timeout:g} s, which --timeout can raise"
        if isinstance(cause, http.client.IncompleteRead):
            return "the connection was closed"
        return getattr(cause, "strerror", None) or str(cause).strip()


def _route(url: str) -> str:
    """The proxy is not named, since its address may hold a password."""
    parts = urllib.parse.urlsplit(url)
    has_proxy = parts.scheme in urllib.request.getproxies()
    is_direct = not has_proxy or urllib.request.proxy_bypass(parts.netloc)
    return "" if is_direct else f" (through the proxy in {parts.scheme.upper()}_PROXY)"
