class Pigeonholes:
    def __init__(self, *a):
        self.overfull = False
        self.placement = []
