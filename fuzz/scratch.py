"""Makes what a run reads besides its seeds: the files that they refer to, and binary forms of the seeds themselves."""
import base64
import json
import re
import shutil
import struct
import wave
import zipfile
import zlib
from pathlib import Path

SEEDS = Path(__file__).resolve().parent / "seeds"
PARTS_OF_3MF = ("3D/3dmodel.model", "3D/part.model", "_rels/.rels")


def png() -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(b"\0" + bytes(range(64 * y, 64 * y + 64, 4)) for y in range(4))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 4, 4, 8, 6, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def first_buffer(gltf: Path, files: Path) -> bytes:
    uri: str = json.loads(gltf.read_bytes())["buffers"][0]["uri"]
    return base64.b64decode(uri.partition(",")[2]) if uri.startswith("data:") else (files / uri).read_bytes()


def as_glb(gltf: Path, files: Path) -> bytes:
    def chunk(kind: bytes, data: bytes, padding: bytes) -> bytes:
        data += padding * (-len(data) % 4)
        return struct.pack("<I", len(data)) + kind + data

    document = json.loads(gltf.read_bytes())
    del document["buffers"][0]["uri"]
    chunks = chunk(b"JSON", json.dumps(document, separators=(",", ":")).encode(), b" ")
    chunks += chunk(b"BIN\0", first_buffer(gltf, files), b"\0")
    return b"glTF" + struct.pack("<II", 2, 12 + len(chunks)) + chunks


def as_binary_ply(text: bytes, order: str) -> bytes:
    """`order` is "<" or ">". Each record has a line of its own."""
    codes = dict(zip(("char", "uchar", "short", "ushort", "int", "uint", "float", "double"), "bBhHiIfd"))

    def pack(kind: str, word: bytes) -> bytes:
        return struct.pack(order + codes[kind], float(word) if codes[kind] in "fd" else int(word))

    header, end, body = text.partition(b"end_header\n")
    records = iter(body.splitlines())
    data = header.replace(b"ascii", b"binary_little_endian" if order == "<" else b"binary_big_endian") + end
    for element in header.decode().split("\nelement ")[1:]:
        title, *properties = (line.split() for line in element.splitlines())
        for _ in range(int(title[1])):
            words = iter(next(records).split())
            for _, *kinds, _ in properties:
                first = next(words)
                data += pack(kinds[1] if kinds[0] == "list" else kinds[0], first)
                if kinds[0] == "list":
                    data += b"".join(pack(kinds[2], next(words)) for _ in range(int(first)))
    return data


def binary_stl(header: bytes, attributes: list[int]) -> bytes:
    facets = (struct.pack("<12fH", 0, 0, 1, i, 0, 0, i + 1, 0, 0, 0, 1, 0, bits) for i, bits in enumerate(attributes))
    return header.ljust(80) + struct.pack("<I", len(attributes)) + b"".join(facets)


def as_binary_fbx(text: str, version: int) -> bytes:
    """Each record has a line of its own. From version 7500 on, offsets are wide, and here arrays are deflated."""
    head = struct.Struct("<QQQB" if version >= 7500 else "<IIIB")
    lines = iter(text.splitlines()[1:])

    def value(word: str) -> bytes:
        if word[0] == "*":
            numbers = word.partition("a:")[2].strip(" }").split(",")
            code = "d" if "." in word else "q"
            data = struct.pack(f"<{len(numbers)}{code}", *(float(n) if code == "d" else int(n) for n in numbers))
            data = zlib.compress(data) if version >= 7500 else data
            sizes = struct.pack("<III", len(numbers), version >= 7500, len(data))
            return (b"d" if code == "d" else b"l") + sizes + data
        if word[0] == '"' or word[0].isalpha():
            return b"S" + struct.pack("<I", len(word.strip('"'))) + word.strip('"').encode()
        return b"D" + struct.pack("<d", float(word)) if "." in word else b"L" + struct.pack("<q", int(word))

    def records(offset: int) -> bytes:
        data = b""
        while (line := next(lines, "}")) != "}":
            name, _, rest = line.partition(":")
            values = [value(word) for word in re.findall(r'\*.*|"[^"]*"|[\w.-]+', rest)]
            body = name.encode() + b"".join(values)
            start = offset + len(data) + head.size
            body += records(start + len(body)) if line.endswith("{") else b""
            data += head.pack(start + len(body), len(values), sum(map(len, values)), len(name)) + body
        return data + bytes(head.size)

    header = b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", version)
    return header + records(len(header))


def make_files(files: Path) -> None:
    shutil.copytree(SEEDS.parent / "files", files, dirs_exist_ok=True)
    shutil.copy(SEEDS / "gltf/skinned.gltf", files / "a.gltf")
    (files / "a.obj").write_bytes((SEEDS / "obj/mixed.obj").read_bytes().replace(b"a.mtl", b"input.mtl"))
    (files / "m.bin").write_bytes(first_buffer(SEEDS / "gltf/materials.gltf", files))
    (files / "a.png").write_bytes(png())
    with wave.open(str(files / "a.wav"), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(range(0, 256, 8)))


def add_binary_seeds(parser: str, corpus: Path, files: Path) -> None:
    if parser == "stl":
        (corpus / "viscam").write_bytes(binary_stl(b"solid", [0, 0x801f, 0x801f]))
        (corpus / "magics").write_bytes(binary_stl(b"COLOR=abcd", [0x8000, 0x03e0]))
    for seed in (SEEDS / parser).iterdir():
        if parser == "gltf":
            (corpus / f"{seed.stem}.glb").write_bytes(as_glb(seed, files))
        elif parser == "fbx":
            for version in (7400, 7500):
                (corpus / f"{seed.stem}-{version}").write_bytes(as_binary_fbx(seed.read_text("utf-8"), version))
        elif parser == "3mf":
            with zipfile.ZipFile(corpus / f"{seed.stem}.3mf", "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("3D/a.png", png())
                for name, part in zip(PARTS_OF_3MF, seed.read_bytes().split(b"~")):
                    archive.writestr(name, part)
        elif parser == "ply":
            (corpus / f"{seed.stem}-little").write_bytes(as_binary_ply(seed.read_bytes(), "<"))
            (corpus / f"{seed.stem}-big").write_bytes(as_binary_ply(seed.read_bytes(), ">"))
        elif parser in ("obj", "mtl", "stl", "off"):
            text = seed.read_text("utf-8")
            (corpus / f"{seed.stem}-wide").write_bytes(text.encode("utf-16"))
            (corpus / f"{seed.stem}-legacy").write_bytes(text.replace("\n", "\r").encode("cp1252"))
