#!/usr/bin/env python3
"""Makes the geoid's table from EGM96 (Lemoine et al. 1998, NASA/TP-1998-206861).

    src/build/fit_geoid.py /usr/share/proj/egm96_15.gtx src/main/resources/io/refractd/support/math/egm96.geoid

The input is in Debian's proj-data. The output has a node for each degree, in rows from the south
pole and eastward from 180 W, as big-endian 16-bit decimetres. It prints the table's error.
"""
import sys

import numpy as np

fine = np.fromfile(sys.argv[1], ">f4", offset=40).reshape(721, 1440).astype(float)
nodes = np.rint(10 * fine[::4, ::4])
nodes.astype(">i2").tofile(sys.argv[2])

closed = np.hstack([nodes, nodes[:, :1]]) / 10
rows = np.array([np.interp(np.arange(1440) / 4, np.arange(361), row) for row in closed])
error = np.array([np.interp(np.arange(721) / 4, np.arange(181), column) for column in rows.T]).T - fine
print(f"{np.sqrt(np.mean(error ** 2)):.2f} m RMS, {np.abs(error).max():.1f} m at worst")
