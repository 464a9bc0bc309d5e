# smear-envelopes.py
import numpy as np

envelopes = np.load("envelopes.npy")  # a row a frame; a column a channel, lowest first
window = np.hanning(91)  # about 0.1 s at ACE's frame rate
window /= window.sum()
smeared = [np.convolve(channel, window, "same") for channel in envelopes.T]
np.save("smeared.npy", np.transpose(smeared))
