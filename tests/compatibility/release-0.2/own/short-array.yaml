# short-array.yaml
version: 1
base: devices/med-el
params: {spacing_mm: 1.9, basal_place_mm: 2, max_current_ua: 800}
