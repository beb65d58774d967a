"""A reader and writer of native shares written from docs/share-formats.md alone."""

import hashlib
import hmac
import zlib

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
FILE_MARK = bytes.fromhex("89 53 48 41 52 45 0D 0A")


def body_of(share):
    """Without its checksum, which must be right."""
    if isinstance(share, bytes):
        assert share.startswith(FILE_MARK)
        content = share[8:]
    else:
        text = "".join(share.split()).replace("-", "").upper()
        text = text.translate(str.maketrans("OIL|U", "0111V"))
        assert text.startswith("SHARE")
        bits = "".join(f"{ALPHABET.index(character):05b}" for character in text[8:])
        whole = len(bits) // 8 * 8
        assert bits[whole:] in ("", "0", "00", "000", "0000")
        content = int(bits[:whole], 2).to_bytes(whole // 8)
        assert text[5:8] == f"{content[10]:03}"
    assert len(content) >= 63 and zlib.crc32(content[:-4]).to_bytes(4) == content[-4:]
    return content[:-4]


def as_file(body):
    return FILE_MARK + body + zlib.crc32(body).to_bytes(4)


def as_line(body):
    bits = "".join(f"{byte:08b}" for byte in as_file(body)[8:])
    text = "".join(ALPHABET[int(bits[i : i + 5].ljust(5, "0"), 2)] for i in range(0, len(bits), 5))
    return "-".join(
        [
            "SHARE",
            f"{int.from_bytes(body[10:11]):03}",
            *(text[i : i + 4] for i in range(0, len(text), 4)),
        ]
    )


def times(a, b):
    product = 0
    for bit in range(8):
        product ^= a * (b >> bit & 1)
        a = a << 1 ^ 0x11B * (a >> 7)
    return product


def sealed_of(bodies):
    numbers, total = [body[10] for body in bodies], 0
    for x, body in zip(numbers, bodies):
        weight = 1
        for other in set(numbers) - {x}:
            weight = times(weight, next(q for q in range(256) if times(q, x ^ other) == other))
        total ^= int.from_bytes(body[11:].translate(bytes(times(weight, y) for y in range(256))))
    return total.to_bytes(len(bodies[0]) - 11)


def tag(key, label, number, last, chunk):
    message = label + number.to_bytes(8) + bytes([last]) + chunk
    return hmac.new(key, message, hashlib.sha256).digest()[:16]


def read(shares):
    bodies = [body_of(share) for share in shares]
    [label] = {body[:10] for body in bodies}
    assert label[0] == 1 and 2 <= label[1] <= len(bodies)
    sealed = sealed_of(bodies[: label[1]])
    blocks = [sealed[start : start + 65552] for start in range(32, len(sealed), 65552)]
    assert len(blocks[-1]) >= (16 if len(blocks) == 1 else 17)
    for number, block in enumerate(blocks):
        assert block[-16:] == tag(
            sealed[:32], label, number, number == len(blocks) - 1, block[:-16]
        )
    return b"".join(block[:-16] for block in blocks)


def write(secret, label, key, coefficients, numbers):
    """The bodies of shares. `coefficients(length)` gives those of one power of x."""
    chunks = [secret[start : start + 65536] for start in range(0, len(secret), 65536)] or [b""]
    sealed = key + b"".join(
        chunk + tag(key, label, number, number == len(chunks) - 1, chunk)
        for number, chunk in enumerate(chunks)
    )
    rows = [*(coefficients(len(sealed)) for _ in range(label[1] - 1)), sealed]
    for x in numbers:
        value, by_x = bytes(len(sealed)), bytes(times(x, y) for y in range(256))
        for row in rows:
            value = (int.from_bytes(value.translate(by_x)) ^ int.from_bytes(row)).to_bytes(len(row))
        yield label + bytes([x]) + value
