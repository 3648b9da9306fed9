from hashlib import sha256

import pytest

from app.domain.provenance import digest_of_digests


@pytest.mark.parametrize(("digests", "text"), [([], b"[]"), ([b"ab"], b'["ab"]'), ([b"ab", b"cd"], b'["ab","cd"]')])
def test_a_fleets_digest_is_that_of_a_json_list(digests, text):
    assert digest_of_digests(digests) == sha256(text).hexdigest()
