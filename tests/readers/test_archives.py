"""Packed files and archives: every member is read, under its right name, or is reported."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
import zlib

import pytest
import zstandard
from making import archive, docx, outcomes, paragraph, read, refusal
from prose import BEES

from plagcheck.readers import limits
from plagcheck.readers.document import Failure, Skipped

PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstandard.compress}


def zip_of(members, method=0, extra=b""):
    """A ZIP with names as bytes. Each member is (name, data, packed data)."""
    body = directory = b""
    for name, data, packed in members:
        sizes = zlib.crc32(data), len(packed), len(data), len(name), len(extra)
        header = struct.pack("<5H3L2H", 21, 0, method, 0, 33, *sizes)
        directory += b"PK\1\2\x15\0" + header + struct.pack("<3H2L", 0, 0, 0, 0, len(body))
        directory += name + extra
        body += b"PK\3\4" + header + name + extra + packed
    end = struct.pack("<4H2LH", 0, 0, len(members), len(members), len(directory), len(body), 0)
    return body + directory + b"PK\5\6" + end


def tar_of(files, links=(), format=tarfile.PAX_FORMAT):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=format) as packed:
        for name, data in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            packed.addfile(info, io.BytesIO(data))
        for name, kind, target in links:
            info = tarfile.TarInfo(name)
            info.type, info.linkname = kind, target
            packed.addfile(info)
    return buffer.getvalue()


NAMES = [
    ("cp932", ["学生一/発表.txt", "学生二/感想.txt"]),
    ("cp932", ["レポート.txt"]),
    ("cp932", ["山田太郎/予定表", "佐藤/ソフト.txt"]),
    ("gbk", ["学生甲/作文.txt", "学生乙/作文.txt"]),
    ("gbk", ["张伟/论文.txt", "王芳/期末作业.txt"]),
    ("cp950", ["許功蓋/報告.txt", "陳小明/作業.txt"]),
    ("cp720", ["أحمد/بحث.txt"]),
    ("cp949", ["김민수/보고서.txt", "이서연/과제.txt"]),
    ("cp866", ["Иванов/сочинение.txt", "Петрова/эссе.txt"]),
    ("cp866", ["Реферат.txt"]),
    ("cp437", ["Müller/résumé.txt"]),
    ("cp850", ["João/redação.txt", "Søren/opgave.txt"]),
    ("cp852", ["Dvořák/úvaha.txt", "Černý/příběh.txt"]),
    ("cp852", ["Łukasz/wstęp.txt", "Michał/zakończenie.txt"]),
    ("cp857", ["Yılmaz/ödev.txt", "Doğan/çalışma.txt"]),
    ("cp737", ["Νίκος/εργασία.txt", "Μαρία/έκθεση.txt"]),
    ("cp862", ["כהן/עבודה.txt", "לוי/חיבור.txt"]),
    ("cp720", ["محمد/مقالة.txt", "فاطمة/الواجب.txt"]),
    ("cp775", ["Bērziņš/eseja.txt", "Kalniņa/pārskats.txt"]),
    ("cp874", ["สมชาย/รายงาน.txt", "มาลี/การบ้าน.txt"]),
    ("utf-8", ["é/Ольга.txt", "ü.txt"]),
]


@pytest.mark.parametrize(("encoding", "names"), NAMES)
@pytest.mark.parametrize("separator", ["/", "\\"])
def test_names_are_decoded_before_they_are_split(encoding, names, separator):
    stored = [name.replace("/", separator).encode(encoding) for name in names]
    found = outcomes("a.zip", zip_of([(name, b"text", b"text") for name in stored]))
    assert {each.name for each in found} == {f"a.zip/{name}" for name in names}


def test_the_encoding_option_decides_a_doubtful_name():
    packed = zip_of([("哀.txt".encode("gbk"), b"text", b"text")])
    assert read("a.zip", packed, encoding="gbk").name == "a.zip/哀.txt"
    assert read("a.zip", packed, encoding="cp949").name == "a.zip/갊.txt"


def test_a_unicode_name_in_the_extra_field_wins():
    value = b"\1" + struct.pack("<L", zlib.crc32(b"_.txt")) + "ж.txt".encode()
    extra = struct.pack("<HH", 0x7075, len(value)) + value
    assert read("a.zip", zip_of([(b"_.txt", b"a", b"a")], extra=extra)).name == "a.zip/ж.txt"


def deflate64():
    """40,000 stored bytes, and then one match whose length and distance only Deflate64 has."""
    data = (BEES.encode() * 100)[:40_000]
    stored = b"\0" + struct.pack("<HH", len(data), len(data) ^ 0xFFFF) + data
    length, distance = f"{1000 - 3:016b}"[::-1], f"{40_000 - 32_769:014b}"[::-1]
    bits = "110" + "11000101" + length + "11110" + distance + "0000000"
    return data + data[:1000], stored + int(bits[::-1], 2).to_bytes(7, "little")


def test_deflate64_is_read_and_checked():
    data, packed = deflate64()
    assert read("a.zip", zip_of([(b"a.txt", data, packed)], 9)).text == data.decode()
    assert "damaged" in refusal("a.zip", zip_of([(b"a.txt", data[:-9], packed)], 9))
    assert "damaged" in refusal("a.zip", zip_of([(b"a.txt", data, packed[:-9])], 9))


def test_a_zip_packed_by_bzip2_is_read():
    assert read("a.zip", archive({"a.txt": BEES}, zipfile.ZIP_BZIP2)).text == BEES


@pytest.mark.parametrize("codec", PACKERS)
def test_a_packed_file_is_read_across_its_frames_and_never_in_part(codec):
    pack = PACKERS[codec]
    packed = pack(BEES.encode()) + pack(b" More.")
    assert read(f"a.txt.{codec}", packed).text == read("a", packed).text == f"{BEES} More."
    assert "cut short" in refusal(f"a.txt.{codec}", packed[:-5])
    assert read(f"a.docx.{codec}", pack(docx(paragraph("text")))).text == "text\n"
    assert read(f"a.jsonl.{codec}", pack(b'{"text": "one"}')).name == f"a.jsonl.{codec}#1"


@pytest.mark.parametrize("codec", PACKERS)
def test_the_limits_hold_for_every_codec(codec, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 100_000)
    pack, large = PACKERS[codec], b"a" * 500_000
    assert "past the limit for archives" in refusal("a.txt", pack(large))
    assert "past the limit for archives" in refusal("a", pack(tar_of({"a.txt": large})))
    assert "nested past the limit" in refusal("a", pack(pack(pack(pack(b"text")))))


@pytest.mark.parametrize("format", [tarfile.PAX_FORMAT, tarfile.GNU_FORMAT])
@pytest.mark.parametrize("suffix", ["tar", "tgz", "tar.zst", "tar.bz2", "tar.xz"])
def test_a_tar_file_is_read_like_a_folder(suffix, format):
    pack = PACKERS.get(suffix.replace("tgz", "gz").removeprefix("tar."), bytes)
    files = {"./é/a.txt": b"one", "._a.txt": b"\0", "b.png": b"\0", "c.zip": archive({"d": "two"})}
    links = [("e.txt", tarfile.LNKTYPE, "./é/a.txt"), ("é/f.txt", tarfile.SYMTYPE, "a.txt")]
    found = outcomes(f"x.{suffix}", pack(tar_of(files, links, format)))
    assert [(each.name.partition("/")[2], getattr(each, "text", None)) for each in found] == [
        *(("é/a.txt", "one"), ("b.png", None), ("c.zip/d", "two")),
        *(("e.txt", "one"), ("é/f.txt", "one")),
    ]
    assert len(outcomes(f"x.{suffix}", pack(tar_of(files)), include=("a.txt",))) == 1


def test_a_link_in_a_tar_file_never_leaves_it(folder):
    (folder / "other.txt").write_text("text")
    packed = tar_of({}, [("a.txt", tarfile.SYMTYPE, str(folder / "other.txt"))])
    assert "not in the archive" in refusal("a.tar", packed)


def test_a_link_to_a_program_or_a_folder_is_skipped():
    links = [("python", tarfile.SYMTYPE, "/usr/bin/python3"), ("lib64", tarfile.SYMTYPE, "lib")]
    assert outcomes("a.tar", tar_of({}, links)) == [Skipped("a.tar/python"), Skipped("a.tar/lib64")]


@pytest.mark.parametrize("keep", [1024, 1100, 1600, 2048])
def test_a_tar_file_cut_or_spoilt_between_members_is_reported(keep):
    packed = tar_of({"a.txt": b"one", "b.txt": b"two" * 100})
    assert isinstance(outcomes("a.tar", packed[:keep])[-1], Failure)
    assert isinstance(outcomes("a.tar", packed[:1024] + b"x" + packed[1025:])[-1], Failure)


def test_tar_files_nest_only_to_the_limit():
    content = b"text"
    for _ in range(limits.ARCHIVE_DEPTH):
        content = gzip.compress(tar_of({"a": content}))
    assert read("a", content).text == "text"
    assert "nested past the limit" in refusal("a", tar_of({"a": content}))
