"""Questions put to the engines, under limits, with the evidence checked."""
