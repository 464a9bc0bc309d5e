"""What a fed file says of itself survives until a lazy output is computed."""

import numpy as np
import pytest
import soundfile as sf
import tonotope
from scipy.io import savemat


def test_the_channel_and_rate_of_a_fed_sound():
    def tone(rate):
        return 0.1 * np.sin(2 * np.pi * 1000 * np.arange(rate) / rate)

    sf.write("x.wav", np.c_[np.zeros(22050), tone(22050)], 22050, "FLOAT")
    with pytest.warns(match="resampled"):
        result = tonotope.run("ace", inputs={"front": "x.wav"}, channel=2, outputs=["front"])
    read = np.asarray(result["front"]).ravel()
    np.testing.assert_allclose(read[200:-200], tone(16000)[200:-200], atol=1e-4)


def test_sound_of_16_bits_is_scaled():
    savemat("x.mat", {"data": np.array([[16384], [-32768]], "i2")})
    with pytest.warns(match="int16"):
        result = tonotope.run("ace", inputs={"front": "x.mat"}, outputs=["front"])
    assert list(np.asarray(result["front"]).ravel()) == [0.5, -1]
