# python/sharper.yaml
version: 1
about: ACE with sharper peaks and stronger onsets
base: ace
after:
  envelopes: {type: inhibit, share: 0.2}
  channels: {type: onsets, span_ms: 20}
