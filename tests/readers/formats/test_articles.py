"""JATS and TEI."""

import pytest
from making import archive, read
from running import write

from plagcheck.apparatus.bibliography import bibliographies
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import read_inputs

JATS = """<?xml version="1.0"?>
<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.2//EN" "j.dtd">
<article><front><journal-meta><journal-title>Salt</journal-title></journal-meta><article-meta>
<title-group><article-title>Tides</article-title></title-group>
<abstract><p>The sea&nbsp;rises.</p></abstract></article-meta></front>
<body><sec><p>It <italic>falls</italic> again<xref ref-type="bibr">1</xref>.</p>
<disp-quote><p>Twice a day.</p></disp-quote></sec></body>
<back><ref-list><ref><label>1</label><element-citation><name><surname>Lee</surname>
<given-names>A</given-names></name><article-title>The moon</article-title><year>2019</year>
</element-citation></ref><ref><mixed-citation>Ek, B. (<year>2020</year>). Sand.</mixed-citation>
</ref></ref-list></back></article>"""
TEI = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>
<title>Tides</title></titleStmt><publicationStmt><p>Salt</p></publicationStmt></fileDesc>
<profileDesc><abstract><p>The sea rises.</p></abstract></profileDesc></teiHeader>
<text><body><div><p><s>It <hi>falls</hi></s><s>again<ref type="bibr">1</ref>.</s></p>
<quote>Twice a day.</quote></div></body><back><listBibl><biblStruct><title>The moon</title>
<author><surname>Lee</surname></author><date when="2019"/></biblStruct>
<bibl>Ek, B. (2020). Sand.</bibl></listBibl></back></text></TEI>"""


@pytest.mark.parametrize("markup", [JATS, TEI], ids=["jats", "tei"])
def test_an_article_gives_its_prose_with_its_quotations_and_references(markup):
    document = read("a.xml", markup)
    prose, _, references = " ".join(document.text.split()).partition(" References ")
    assert prose == "Tides The sea rises. It falls again. Twice a day."
    assert [document.text[a:b].strip() for a, b in document.quotes] == ["Twice a day."]
    assert len(document.footnotes) == 1
    assert references.endswith("2019. Ek, B. (2020). Sand.")
    ((start, end),) = bibliographies(document.text)
    assert "The moon" in document.text[start:end] and "Sand" in document.text[start:end]


def test_in_a_folder_or_an_archive_only_articles_among_the_xml_are_read():
    files = {"a.nxml": JATS, "b.xml": TEI, "pom.xml": "<project><p>A build.</p></project>"}
    files["manual.xml"] = '<article xmlns="http://docbook.org/ns/docbook"><para>A</para></article>'
    for name, content in files.items():
        write(f"papers/{name}", content)
    write("papers.zip", archive(files))
    for place in ("papers", "papers.zip"):
        found = [each for each in read_inputs([place], ReadOptions()) if isinstance(each, Document)]
        assert [each.name for each in found] == [f"{place}/a.nxml", f"{place}/b.xml"]


def test_the_iso_entities_of_jats_are_read():
    text = "Dvo&rcaron;&aacute;k &ZHcy; &agr;&Dgr;&b.beta; &frac12; &lt;&amp; &nosuch;"
    document = read("a.xml", f"<article><front/><body><p>{text}</p></body></article>")
    assert document.text == "Dvořák Ж αΔβ ½ <& \ufffd\n"
