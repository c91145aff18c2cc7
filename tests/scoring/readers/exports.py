"""A motion written the way each logger exports it, from its published layout."""

import json

import numpy as np

from tests.scoring.readers.motion import G, cells_of, table, xls, zipped

UNIX_S = 1_700_000_000


def names(pattern, axes="XYZ", separator=","):
    return separator.join(pattern.format(axis) for axis in axes)


def xyz(vector):
    return dict(zip("xyz", vector.tolist(), strict=True))


def counter(motion, start=0):
    return (start + np.arange(len(motion.time_s))) % 65536


def rate_hz(motion):
    return round(1 / motion.time_s[1])


def dated(motion, text, separator=","):
    """Replace a table's first column by dates that run over midnight."""
    moments = np.datetime64("2026-03-04T23:59:55") + np.round(1e3 * motion.time_s).astype("m8[ms]")
    header, *rows = text.splitlines()
    rows = [f"{at}{row[row.index(separator) :]}" for at, row in zip(moments, rows, strict=True)]
    return "\n".join([header, *rows]) + "\n"


def xsens_mt(m):
    header = f"PacketCounter\t{names('Acc_{}', separator=chr(9))}\tGyr_X\tGyr_Y\tGyr_Z"
    body = table(header, counter(m, 65400), m.acc, m.gyro, separator="\t")
    return f"// Start Time: Unknown\n// Update Rate: {rate_hz(m)}.0Hz\n{body}"


def xsens_dot(m):
    header = f"PacketCounter,SampleTimeFine,{names('Acc_{}')},{names('Gyr_{}')}"
    ticks = (2**32 - 3_000_000 + np.round(1e6 * m.time_s)) % 2**32
    return "sep=,\nDeviceTag:,a\n\n" + table(header, counter(m), ticks, m.acc, np.degrees(m.gyro))


def shimmer(m):
    header = f"S_1A_Timestamp_Unix_CAL,{names('S_1A_Accel_LN_{}_CAL')},{names('S_1A_Gyro_{}_CAL')}"
    units = "ms" + ",m/(s^2)" * 3 + ",deg/s" * 3
    return table(f"{header}\n{units}", 1e3 * (UNIX_S + m.time_s), m.acc, np.degrees(m.gyro))


def apdm(m):
    header = (
        "Format=7,11,,,Chest,,,12,,,Lumbar,,\n"
        f"Time{',Accelerometer,,,Gyroscope,,' * 2}\n{',X,Y,Z' * 4}"
    )
    return table(header, 1e6 * (UNIX_S + m.time_s), m.acc[::-1], 3 * m.gyro, m.acc, m.gyro)


def xio(m):
    header = f"Timestamp (us),{names('Gyroscope {} (deg/s)')},{names('Accelerometer {} (g)')}"
    return table(header, 1e6 * (392 + m.time_s), np.degrees(m.gyro), m.up)


def metawear(m):
    def file(unit, values, first):
        header = "elapsed (s),epoch (ms)," + names("{}-axis " + unit, "xyz")
        time_s = m.time_s[first:]
        return table(header, time_s - time_s[0], 1e3 * (UNIX_S + time_s), values[first:])

    return {
        "MetaWear_Accelerometer_50.000Hz.csv": file("(g)", m.up, 0),
        "MetaWear_Gyroscope_50.000Hz.csv": file("(deg/s)", np.degrees(m.gyro), 1),
    }


def actigraph(m):
    header = f"Timestamp,{names('Accelerometer {}')},{names('Gyroscope {}')}"
    body = dated(m, table(header, m.time_s, m.up, np.degrees(m.gyro)))
    return f"--- Data File Created By ActiGraph Link IMU ---\nStart Time 23:59:55\n-----\n{body}"


def movesense(m):
    packets = [
        {
            "Timestamp": round(5000 + 1e3 * m.time_s[at]),
            "ArrayAcc": [xyz(row) for row in m.acc[at : at + 4]],
            "ArrayGyro": [xyz(row) for row in np.degrees(m.gyro[at : at + 4])],
        }
        for at in range(0, len(m.time_s), 4)
    ]
    return json.dumps({"Meas": {"IMU9": packets}})


def phyphox_tables(m):
    acc = '"Time (s)",' + names('"Acceleration {} (m/s^2)"', "xyz")
    gyro = '"Time (s)",' + names('"Gyroscope {} (rad/s)"', "xyz")
    return {
        "Accelerometer": table(acc, m.time_s[::2] - 0.02, m.acc[::2]),
        "Gyroscope": table(gyro, m.time_s - 0.02, m.gyro),
        "Linear Acceleration": table(acc.replace('"Acc', '"Linear Acc'), m.time_s, m.gyro),
    }


def phyphox(m):
    members = {f"{name}.csv": text for name, text in phyphox_tables(m).items()}
    return zipped(members | {"meta/device.csv": '"property","value"\n"version","1.1"\n'})


def phyphox_workbook(m):
    tables = phyphox_tables(m).items()
    return xls({name: cells_of(text.replace('"', "")) for name, text in tables})


def sensor_logger_ios(m):
    def file(values):
        header = "time,seconds_elapsed,z,y,x"
        return table(header, 1e9 * (UNIX_S + m.time_s), m.time_s, values[:, ::-1])

    return zipped(
        {
            "Accelerometer.csv": file(0.1 * m.gyro),
            "Gravity.csv": file(-m.acc - 0.1 * m.gyro),
            "Gyroscope.csv": file(m.gyro),
            "AccelerometerUncalibrated.csv": file(-m.up),
            "GyroscopeUncalibrated.csv": file(m.gyro + 0.05),
            "Magnetometer.csv": file(5 * m.acc),
            "Annotation.csv": "",
            "Microphone.caf": bytes(range(256)),
            "Metadata.csv": "version,platform,standardisation\n3,ios,false\n",
        }
    )


def sensor_logger_json(m):
    return json.dumps(
        [
            {"sensor": name, "time": str(int(1e9 * (UNIX_S + at))), "seconds_elapsed": str(at)}
            | {axis: str(value) for axis, value in xyz(row).items()}
            for name, values in (("TotalAcceleration", m.acc), ("Gyroscope", m.gyro))
            for at, row in zip(m.time_s, values, strict=True)
        ]
    )


def physics_toolbox(m):
    time_s = (m.time_s[:, None] + [0, 0.0002]).ravel()
    gyro = np.vstack([np.zeros(3), np.repeat(m.gyro, 2, axis=0)[:-1]])
    header = "time;gFx;gFy;gFz;ax;ay;az;wx;wy;wz;"
    text = table(header, time_s, np.repeat(m.up, 2, axis=0), gyro, gyro, separator=";")
    return "\n" + text.replace(".", ",").replace(";-", ";\u2212")


def research_kit(m):
    items = [
        {
            "timestamp": 8844 + at,
            "gravity": xyz(-up),
            "userAcceleration": xyz(0 * up),
            "rotationRate": xyz(gyro),
        }
        for at, up, gyro in zip(m.time_s, m.up, m.gyro, strict=True)
    ]
    return json.dumps({"items": items})


def sensorlog(m):
    header = (
        "loggingTime(txt),accelerometerTimestamp_sinceReboot(s),"
        f"{names('accelerometerAcceleration{}(G)')},motionTimestamp_sinceReboot(s),"
        f"{names('motionRotationRate{}(rad/s)')}"
    )
    return dated(m, table(header, m.time_s, m.time_s + 99, -m.up, m.time_s + 99, m.gyro))


def short_names(m):
    return table("millis ax ay az gx gy gz", 1e3 * m.time_s, m.up, m.gyro, separator=" ")


def grouped_names(m):
    header = "Time,,Accelerometer,,,Gyro [deg/s],\n,X,Y,Z,X,Y,Z"
    return table(header, m.time_s, m.acc, np.degrees(m.gyro))


def one_row_per_event(m):
    lines = [
        f"{at:.4f},{kind},{x},{y},{z}"
        for at, acc, gyro in zip(m.time_s, m.acc, m.gyro, strict=True)
        for kind, (x, y, z) in (("ACC", acc), ("GYR", gyro), ("MAG", 5 * acc))
    ]
    return "\n".join(["timestamp,type,x,y,z", *lines])


def sparse_rows(m):
    lines = [
        line
        for at, acc, gyro in zip(m.time_s, m.acc, m.gyro, strict=True)
        for line in ("{},{},{},{},,,".format(at, *acc), "{},,,,{},{},{}".format(at, *gyro))
    ]
    return "\n".join([f"t,{names('accel.{}')},{names('gyro.{}')}", *lines])


def ros(m):
    header = (
        f"%time,field.header.seq,{names('field.orientation.{}', 'xyzw')},"
        f"{names('field.angular_velocity.{}', 'xyz')},field.angular_velocity_covariance0,"
        f"{names('field.linear_acceleration.{}', 'xyz')}"
    )
    stamps, unset = 1e9 * (UNIX_S + m.time_s), np.zeros((len(m.time_s), 4))
    return table(header, stamps, counter(m), unset, m.gyro, unset[:, 0], m.acc)


def witmotion(m):
    header = f"time,{names('Acc{}(g)')},{names('As{}(°/s)')},{names('H{}(uT)')}"
    return dated(m, table(header, m.time_s, m.up, np.degrees(m.gyro), m.acc)).encode("gbk")


def polar(m):
    def file(unit, values):
        header = "Phone timestamp,sensor timestamp [ns]," + names("{} " + unit)
        return dated(m, table(header, m.time_s, 1e9 * (5e5 + m.time_s), values)).replace(",", ";")

    return {
        "P_1_ACC.txt": file("[mg]", 1e3 * m.up),
        "P_1_GYRO.txt": file("[dps]", np.degrees(m.gyro)),
    }


def gyro_named_by_turn(m):
    header = "Time since start in ms," + names("ACCELEROMETER {} (m/s²)") + ","
    header += names("GYROSCOPE {} (rad/s)", ("Yaw", "Pitch", "Roll"))
    return table(header, 1e3 * m.time_s, m.acc, m.gyro).encode("cp1252")


def json_columns(m):
    columns = {"acc": (m.acc / G).tolist(), "gyro": xyz(m.gyro.T)}
    return json.dumps({"sample_rate_hz": rate_hz(m), "gyro_unit": "rad/s", "data": columns})


def json_lines(m):
    return "\n".join(
        json.dumps({"t_ms": 1e3 * at, "accel": acc.tolist(), "gyro": gyro.tolist()})
        for at, acc, gyro in zip(m.time_s, m.acc, m.gyro, strict=True)
    )


FORMATS = {
    xsens_mt: "xsens_mt",
    xsens_dot: "xsens_dot",
    shimmer: "shimmer",
    apdm: "apdm",
    xio: "x-io",
    metawear: "metawear",
    actigraph: "actigraph",
    movesense: "movesense",
    phyphox: "phyphox",
    phyphox_workbook: "phyphox",
    sensor_logger_ios: "sensor_logger",
    sensor_logger_json: "sensor_logger",
    physics_toolbox: "physics_toolbox",
    research_kit: "core_motion",
    sensorlog: "sensorlog",
} | dict.fromkeys(
    (
        short_names,
        grouped_names,
        one_row_per_event,
        sparse_rows,
        ros,
        witmotion,
        polar,
        gyro_named_by_turn,
        json_columns,
        json_lines,
    ),
    "table",
)
