"""The marks beside a station's stored hours that tell measured values from filled ones."""

from enum import IntEnum

GHI_ORIGIN = "ghi_origin"
AIR_ORIGIN = "air_temp_origin"


class Origin(IntEnum):
    """Users' databases hold these numbers, so they never change."""

    MEASURED = 0
    FROM_MEANS = 1  # the day's or the month's figure is measured; its spread over the hours is drawn
    INTERPOLATED = 2
    AR_MODEL = 3
    ATLAS = 4
