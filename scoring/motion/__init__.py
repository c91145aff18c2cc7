"""What every assessment needs from a worn sensor: frames, orientation, filters and a virtual IMU.

The world's z axis points up. The body's axes are x forward, y left and z up, so positive pitch
is a lean forwards and positive roll is a lean to the right.
"""
