version: 1
about: A listener's map with two electrodes switched off
rate_hz: 500
maxima: 6
electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3]
t_levels: 120
c_levels: [180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 189, 188, 187, 186, 185, 184, 183, 182, 181]
