"""The factors between the units that the programs use."""

FEET_PER_MILE = 5280
FPS_PER_MPH = FEET_PER_MILE / 3600
METRES_PER_FOOT = 0.3048
KMH_PER_FPS = 1.09728
GRAVITY_FPS2 = 32.17
