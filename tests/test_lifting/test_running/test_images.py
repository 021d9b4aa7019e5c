import io
import pickle
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, features

from exactwave import Decomposition, family, lift, wavedec, waverec
from numfield import InputError


@pytest.mark.skipif(not features.check("jpg_2000"), reason="Pillow was built without OpenJPEG")
@pytest.mark.parametrize("shape", [(32, 48), (39, 55)])
def test_cdf53_gives_the_low_bands_of_a_lossless_jpeg_2000_file(shape):
    image, file = np.random.default_rng(0).integers(90, 166, shape, dtype=np.uint8), io.BytesIO()
    Image.fromarray(image).save(file, "JPEG2000", irreversible=False, num_resolutions=4)
    (scheme,) = lift("cdf53")
    for levels in (1, 3):
        decoded = Image.open(file)
        decoded.reduce = levels  # decode the low band of that level only
        decoded.load()
        assert np.array_equal(scheme.wavedec(image, levels, (0, 1), integer=True).approximation, decoded)
        assert not np.array_equal(scheme.wavedec(image, levels, (1, 0), integer=True).approximation, decoded)


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 2, 9), (12, 3, 7)])
@pytest.mark.parametrize("name, mirror", [("cdf53", False), ("db2", False), ("cdf97", True), ("rbio1.3", True)])
def test_volumes_come_back_and_integers_lose_nothing(name, mirror, shape):
    scheme, x = lift(name, mirror=mirror)[0], np.random.default_rng(1).integers(-999, 999, shape)
    bands = scheme.wavedec(x, level=3, axis=(0, 1, 2), integer=True)
    assert sum(band.size for band in (bands.approximation, *sum(bands.details, ()))) == x.size
    assert np.array_equal(scheme.waverec(bands), x) and np.array_equal(scheme.waverec(bands.as_list(), True), x)
    single = scheme.waverec(scheme.wavedec(x.astype("f4"), 2, (2, 0)))
    assert single.dtype == "f4" and np.allclose(single, x, rtol=0, atol=0.01)


def test_a_periodic_scheme_gives_its_banks_bands():
    x = np.random.default_rng(2).normal(size=(21, 14))
    ours, theirs = lift("db2")[0].wavedec(x, 2, (0, 1)), wavedec(x, family("db2"), 2, (0, 1), centred=False)
    assert ours.lengths == theirs.lengths == ((11, 7), (21, 14))
    assert all(np.allclose(ours[level][key], theirs[level][key]) for level in (1, 2) for key in ("ad", "da", "dd"))


def test_a_scheme_may_stand_for_the_bank():
    x, (scheme,) = np.arange(35.0).reshape(5, 7), lift("cdf97", mirror=True)
    bands = wavedec(x, scheme, level=2, axis=(0, 1))
    assert bands == scheme.wavedec(x, 2, (0, 1)) != scheme.wavedec(x + 1, 2, (0, 1))
    assert np.allclose(waverec(bands, scheme), x)
    with pytest.raises(InputError, match="with its bank"):
        wavedec(x, scheme, undecimated=True)


def test_bands_of_another_transform_are_refused():
    x, (scheme,), (mirrored,) = np.arange(16), lift("cdf53"), lift("cdf53", mirror=True)
    for bands in (scheme.wavedec(x, integer=True), mirrored.wavedec(x)):
        with pytest.raises(InputError, match="scheme's own waverec"):
            waverec(bands, "cdf53")
    for bands in (mirrored.wavedec(x), wavedec(x, "cdf53", undecimated=True), wavedec(x, "db2", mode="interval")):
        with pytest.raises(InputError, match="does not undo"):
            scheme.waverec(bands)


@pytest.mark.parametrize("name", ["haar", "db2", "db3", "cdf53", "rbio1.5"])
@pytest.mark.parametrize("options", [{}, {"bits": 10}, {"jpeg2000_scale": True}, {"digits": 12}])
@pytest.mark.parametrize("kind", [list, np.array])
def test_a_bank_and_its_scheme_undo_each_other_rightly_or_refuse(name, options, kind):
    x, scheme = kind([k**3 % 11 for k in range(16)]), lift(name, **options)[0]
    crossings = [(wavedec(x, name), scheme), (wavedec(x, name, centred=False), scheme), (wavedec(x, scheme), name)]
    undone = []
    for bands, other in crossings:
        try:
            undone.append(np.allclose(np.array(waverec(bands, other), float), x, atol=0.2))
        except InputError as error:
            assert "give waverec that" in str(error)
    assert all(undone)
    if not options:
        assert len(undone) == (2 if name.startswith("db") else 3)


def test_a_decomposition_keeps_what_made_it_and_one_built_by_hand_is_taken_on_trust():
    x, (scheme,), (mirrored,) = np.arange(16.0) ** 2, lift("db2"), lift("cdf53", mirror=True)
    bands = wavedec(x, "db2")
    for same in (pickle.loads(pickle.dumps(bands)), replace(bands, approximation=0 * bands.approximation)):
        with pytest.raises(InputError, match=r"another place or scale.*centred=False"):
            scheme.waverec(same)
    by_hand = Decomposition(bands.approximation, bands.details, bands.lengths)
    assert by_hand == bands and np.array_equal(scheme.waverec(by_hand), scheme.waverec(bands.as_list()))
    with pytest.raises(InputError, match="other ends"):
        mirrored.waverec(wavedec(x, "cdf53"))
    with pytest.raises(InputError, match="a bank made these bands"):
        scheme.waverec(wavedec(x, "ghm"))
    with pytest.raises(InputError, match="a lifting scheme made these bands"):
        waverec(scheme.wavedec(x), "db3")
