"""Finding a cover or heading: the lines that say who wrote a document, for whom and when."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from plagcheck.apparatus.lines import (
    Line,
    count_running_words,
    count_words,
    ends_sentence,
    heading_key,
    shape,
    split_list,
)
from plagcheck.text.spans import Span

_LABELS_BY_FIELD = {
    "name": """
        name, names, full name, first name, last name, surname, student, student name, author
        student's name, authors, candidate, submitted by, written by, prepared by, vorname
        nachname, verfasser, verfasserin, vorgelegt von, nom, prénom, auteur, étudiant, nombre
        apellidos, nombre y apellidos, alumno, alumna, estudiante, autor, autora, nome, aluno
        aluna, cognome, candidato, naam, namn, navn, nimi, imię i nazwisko, jméno, név, nume
        adı soyadı, nama, họ và tên, фио, студент, студентка, выполнил, выполнила, виконав
        ονοματεπώνυμο, الاسم, اسم الطالب, نام, שם, नाम, 姓名, 学生姓名, 氏名, 名前, 이름, 성명, ชื่อ
        """,
    "number": """
        id, student id, student number, student no, candidate number, registration number
        matriculation number, roll no, roll number, matrikelnummer, numéro d'étudiant, matricule
        matrícula, matricola, dni, studentnummer, opiskelijanumero, nr albumu, öğrenci no, nim
        mssv, الرقم الجامعي, 学号, 學號, 学籍番号, 학번, รหัสนักศึกษา
        """,
    "address": "email, e-mail, mail, phone, tel, courriel, correo, correo electrónico, 邮箱",
    "course": """
        course, course code, course title, module, module code, unit, class, subject, section
        programme, program, period, group, semester, term, kurs, modul, fach, studiengang, seminar
        klasse, cours, matière, classe, curso, asignatura, materia, grupo, disciplina, turma, corso
        vak, kurssi, przedmiot, předmět, ders, mata kuliah, kelas, lớp, группа, дисциплина, курс
        μάθημα, المقرر, المادة, קורס, 课程, 班级, 专业, 科目, 授業名, 과목, 학과
        """,
    "teacher": """
        teacher, instructor, tutor, lecturer, professor, supervisor, advisor, adviser, examiner
        submitted to, dozent, dozentin, betreuer, betreuerin, prüfer, erstgutachter, enseignant
        professeur, profesor, profesora, docente, professora, orientador, relatore, docent
        begeleider, handledare, veileder, vejleder, ohjaaja, promotor, prowadzący, danışman, dosen
        преподаватель, проверил, руководитель, научный руководитель, 指导教师, 担当教員, 담당교수
        """,
    "date": """
        date, due date, date due, date submitted, submission date, date of submission, deadline
        datum, abgabedatum, abgabe, ort und datum, fecha, fecha de entrega, data, dato, päivämäärä
        tarih, tanggal, дата, ημερομηνία, التاريخ, תאריך, दिनांक, 日期, 提出日, 제출일
        """,
    "title": "title, assignment, essay, topic, titel, thema, titre, sujet, título, tema, тема",
    "length": """
        word count, wordcount, words, total words, number of words, wortanzahl, wörter
        nombre de mots, número de palabras, palabras, aantal woorden, antal ord, 字数, 文字数
        """,
    "signature": """
        signed, signature, student signature, unterschrift, firma, firmado, assinatura
        handtekening, underskrift, podpis, imza, подпись, التوقيع, 签名, 署名, 서명
        """,
}
_FIELDS = {label: field for field, some in _LABELS_BY_FIELD.items() for label in split_list(some)}
# What shows a field without a known label. These match a line's shape.
_VALUES = {
    "address": r"\w@\w[\w-]*\.\w",
    "number": r"(?<![\w.,-])[A-Za-z]{0,3}\d{6,12}[A-Z]?(?![\w-]|[.,]\d)",
    "date": r"\b\d\d?[./-] ?\d\d?[./-] ?(?:19|20)?\d\d\b|\b20\d\d ?[./字한-] ?\d\d? ?[./字한-] ?\d"
    r"|\b\d\d?(?:\.|st|nd|rd|th|er)? (?:de |of )?[^\W\d]{3,12}\.?,? (?:de )?20\d\d\b"
    r"|\b[A-Z][a-z]{2,8}\.? (?:\d\d?(?:st|nd|rd|th)?,? )?20\d\d$"
    r"|^(?:Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.? \d\d?(?:st|nd|rd|th)?$",
    "course": r"\b[A-Z]{2,5}[ -]?\d{3,4}[A-Z]?\b|^[A-Z][a-z]+(?: [A-Z][a-z]+)? [1-4]\d\d[A-Z]?$"
    r"|\b(?:Period|Block|Grade|Class) \d\d?[A-Z]?$",
    "teacher": r"^(?:Dr|Prof\w*|Mr?s|Mr|Mme|Dra|Dott|Herr|Frau)\b\.? [A-Z]",
    "school": r"\b(?=[A-Z])(?i:univers|uniwers|college|facult|fakult|depart[ae]?ment"
    r"|dipartim|institut|school|hochschule|escuela|ecole|hogeschool|academy|polytech)",
    "length": r"^\(?\d[\d,.]* (?i:words|worter|mots|palabras|palavras|parole|woorden)\)?$",
}
# A title page gives its fields as phrases, with no colon.
_PHRASES = {
    "name": r"\b(?i:(?:submitted|presented|prepared|written) by|(?:presente|soutenu|redige)e? par"
    r"|(?:vorgelegt|eingereicht) von|(?:presentad|elaborad|apresentad)[oa] por) [A-Z]",
    "teacher": r"\b(?i:supervised by|under the supervision of|sous la direction de|betreut von"
    r"|(?:dirigid|orientad)[oa] por|(?:dirige|encadre)e? par) [A-Z]",
    "date": r"^\D{0,25}20\d\d ?[-/] ?(?:20)?\d\d$",
}
_IDENTITY = f"{_VALUES['address']}|{_VALUES['number']}"
_SCHOOLS = ("университет", "кафедра", "університет", "πανεπιστ", "جامعة", "大学", "大學", "대학")

_MAX_LINES = 40
_MAX_LINE_CHARACTERS = 200
_MAX_LINE_WORDS = 24
_MAX_PLAIN_LINES = 6  # This many lines that are no field, such as a title, may lie between fields.
# These bound how much prose could be dressed as a cover, or as fields elsewhere.
_MAX_WORDS, _MAX_RUNNING_WORDS = 160, 40
_MAX_SENTENCES = 3
_MAX_VALUE_WORDS = 8
_MAX_REPEATS = 4

_LABELLED = re.compile(r"([^:：\t]{1,40})[:：\t](.*)")


def _labelled_field(line: str) -> str | None:
    labelled = _LABELLED.match(line)
    label = heading_key(labelled[1] if labelled else line[:40])
    words = label.split() if labelled and label.count(" ") < 4 else []
    return next((_FIELDS[key] for key in (label, *reversed(words)) if key in _FIELDS), None)


def _fields_in(line: str, shaped: str) -> set[str]:
    fields = {field for field, pattern in _VALUES.items() if re.search(pattern, shaped)}
    if not line.isascii() and any(school in line.lower() for school in _SCHOOLS):
        fields.add("school")
    if count_running_words(shaped) > 6 and ":" not in shaped and "school" not in fields:
        fields.clear()
    fields |= {field for field, pattern in _PHRASES.items() if re.search(pattern, shaped)}
    if field := _labelled_field(line):
        fields.add(field)
    return fields


def _is_sentence(shaped: str, running: int) -> bool:
    is_finished = ends_sentence(shaped) and not shaped.endswith("?")
    return count_words(shaped) > _MAX_LINE_WORDS or (is_finished and running >= 4)


def _cover_lines(lines: Sequence[Line], notices: Sequence[Span]) -> list[Line]:
    """The lines up to the last field, if they hold two kinds of field or a writer's ID."""
    taken: list[Line] = []
    found: Counter[str] = Counter()
    count = words = running_words = sentences = 0
    for line in lines:
        if any(start <= line.start < end and line.end <= end + 40 for start, end in notices):
            continue
        if len(line.text) > _MAX_LINE_CHARACTERS:
            break
        shaped = shape(line.text)
        field = _labelled_field(line.text)
        running = count_running_words(shaped.partition(":")[2] if field else shaped)
        if field in found and running > 4 and field != "title":
            break  # A second long value of one field is prose that runs on.
        if _is_sentence(shaped, running):
            # A form may have instructions between its fields. They are passed over, and count.
            if (sentences := sentences + 1) > _MAX_SENTENCES:
                break
            continue
        if sentences and not _LABELLED.match(line.text):
            continue
        words, running_words = words + count_words(shaped), running_words + running
        if words > _MAX_WORDS:
            break
        if running_words > _MAX_RUNNING_WORDS or len(taken) - count > _MAX_PLAIN_LINES:
            break
        taken.append(line)
        fields = {each for each in _fields_in(line.text, shaped) if found[each] < _MAX_REPEATS}
        found.update(fields)
        is_form_line = count == len(taken) - 1 and running <= 4 and _LABELLED.match(line.text)
        if fields or (count and is_form_line and not shaped.endswith(":")):
            count = len(taken)
    is_lone_identity = count <= 2 and any(re.search(_IDENTITY, each.text) for each in taken[:count])
    return taken[:count] if len(found) > 1 or is_lone_identity else []


def _lone_fields(lines: list[Line]) -> Iterator[Line]:
    """Fields with a known label anywhere in the text, such as a word count or a signature."""
    seen: Counter[str] = Counter()
    for line in lines:
        labelled = _LABELLED.match(line.text) if len(line.text) <= 100 else None
        if not labelled or line.text[labelled.end(1)] == "\t":  # It may be a table's heading.
            continue
        field, value = _FIELDS.get(heading_key(labelled[1])), shape(labelled[2])
        if (
            field
            and field != "title"
            and seen[field] < _MAX_REPEATS
            and count_running_words(value) < 3
        ):
            seen[field] += 1
            if 0 < count_words(value) <= _MAX_VALUE_WORDS and not re.search("[={;]", value):
                yield line


def find_covers(lines: list[Line], notices: Sequence[Span]) -> Iterator[Span]:
    """The cover at the start, one at the end, and lone fields. Notices may lie within a cover."""
    head = _cover_lines(lines[:_MAX_LINES], notices[:10])
    tail = _cover_lines(lines[: -_MAX_LINES - 1 : -1], notices[-10:])
    yield from ((line.start, line.end) for line in (*head, *tail, *_lone_fields(lines)))
