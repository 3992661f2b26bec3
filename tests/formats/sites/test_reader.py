"""What the reader makes of a listing, whatever its format."""

from pathlib import Path

import pytest

from aloha_tui import load


@pytest.mark.parametrize(("cells", "names"), [(("a", "b"), ("a", "b")), (("", "b"), ("", "b")), (("", ""), ())])
def test_names_stay_with_their_sites_where_only_some_have_one(cells, names):
    Path("a.csv").write_text("name,x,y\n{},0,0\n{},1,1\n".format(*cells))
    assert load("a.csv").layout.names == names
