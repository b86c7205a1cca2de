"""The wording by which notices are known, in each language.

The languages besides English are Arabic, Chinese, Czech, Danish, Dutch, Finnish, French, German,
Greek, Hungarian, Indonesian, Italian, Japanese, Korean, Norwegian, Polish, Portuguese, Romanian,
Russian, Spanish, Swedish, Turkish, Ukrainian and Vietnamese.

Lists have commas or line breaks between their items. An item matches at the start of a word, so
most are stems, and `$` ends one that must be a whole word. The longest word of each item in a
formula's first group is whole, as it is looked up among the words of the text.
"""

from __future__ import annotations

from typing import NamedTuple


class Formula(NamedTuple):
    """A sentence fits if it has an item from each group. `vocabulary` is what such notices say."""

    groups: tuple[str, ...]
    vocabulary: str


_HONESTY = """
    declar, confirm, certif, affirm, pledge, hereby, own$, work, original, assignment, essay, thesis
    dissertation, coursework, submi, handed in, source, acknowledg, cite, citation, referenc, quot
    paraphras, plagiar, collu, cheat, academic, honest, dishonest, integrity, misconduct, honor
    honour, unauthori, aid$, assist, course, degree, diploma, qualification, award, module, assess
    universit, institution, faculty, college, polic, regulation, rules, penalt, disciplin, mark
    understand, aware, have read, have not, has not, been$, previous, elsewhere, other, another
    part$, whole, except, material, publish, written, copied, copy, sign, consent, detect, text$
    knowledge, statement, indicated, stated, entirely, sole, generative, ai$, tool, draft, edit
    fulfil, requirement, responsib, content, i$, my$, mine$, student, credit, anyone, person$
    offen, agree, code$, abide, guidance, supervis
"""
_THIS_WORK = """
    this assignment, this essay, this thesis, this dissertation, this work, this paper, this report
    this submission, this coursework, this manuscript, this project, this exam, work submitted
    work presented, attached work, work i am submitting, work i submit, this homework
"""
_RIGHTS = """
    copyright, ©, right, reserved, licen, creative commons, attribution, commercial, international
    open access, article, permi, distribut, redistribut, reproduc, copy, copies, modif, adapt, shar
    use$, medium, format, form$, original, author, source, credit, cited, provided, terms, condition
    notice, software, warrant, liab, merchantab, fitness, purpose, express, implied, damages, claim
    publi, part$, stored, retrieval, transmit, electronic, mechanical, photocop, recording, prior
    written, without, fee$, free, charge, granted, material, third party, third-party, http, www
    law$, applicable, file$, complian, obtain, version, foundation, work$, otherwise, restrict
    limit, including, contract, tort, holder, contributor, disclaim, following, documentation
    neglig, event$, loss, aris, direct, indirect, incidental, consequential, endorse, promote
    personal, classroom, profit, citation, page$, link, changes, any$, shall, must, regulation
"""
_FUNDING = """
    support, fund, financ, grant, award, contract, project, program, fellowship, scholarship
    research, work$, study, part$, partial, foundation, council, ministry, agenc, national, no$
    number, agreement, author, opinion, finding, conclusion, recommendation, expressed, views
    reflect, necessarily, material, acknowledg, sponsor, interest, competing, conflict, declare
    role, design, collection, decision, publish, manuscript, commercial, public, profit, specific
"""
_STATEMENTS = """
    ethic, approv, committee, review board, institutional, helsinki, declaration, accordance
    conducted, protocol, informed, consent, obtained, waived, participant, subject, patient, study
    data, availab, generated, analy, corresponding, author, request, reasonable, repositor, support
    finding, restrict, publi, manuscript, read$, agreed, version, final, applicable, statement
"""
_ENGLISH = (
    Formula(
        (
            """i declare, we declare, i hereby, we hereby, i confirm, we confirm, i certify
            we certify, i affirm, i pledge, i attest, solemnly declare, undersigned, by submitting
            by signing, in submitting, on my honor, on my honour, this is to certify
            i acknowledge, neither given nor received, hereby declare, hereby certify
            hereby confirm, is my own, is mine, is entirely my own""",
            f"""own work, own original, original work, my work, plagiar, unauthori, academic
            thesis, dissertation, assignment, coursework, sources, the work, {_THIS_WORK}""",
        ),
        _HONESTY,
    ),
    Formula(
        (
            "my own work, our own work, my own original, my original work, been submitted",
            f"{_THIS_WORK}, degree, entirely, except where",
        ),
        _HONESTY,
    ),
    Formula(
        (
            """plagiarism, collusion, honor code, honour code, academic integrity, academic honesty
            academic misconduct, unauthorized, unauthorised, not copied, not plagiarized
            not plagiarised""",
            """i understand, i am aware, i have read, i have not, i have neither, i have abided
            i have complied, i have followed, i have adhered, i will not, i agree to
            we understand, we have not""",
            f"plagiar, polic, code$, rules, source, aid$, assist, {_THIS_WORK}",
        ),
        _HONESTY,
    ),
    Formula(
        (
            "generative, chatgpt, artificial intelligence, ai$, copilot, grammarly",
            """i used, i have used, i did not use, i have not used, i acknowledge, we used
            we did not use, was used, were used, been used, author used, authors used, s) used""",
            _THIS_WORK,
        ),
        f"{_HONESTY}, prepar, writ, grammar, spelling, language, review, plan, improv, check",
    ),
    Formula(
        ("fulfilment, fulfillment, submitted for the degree", "degree, requirements"),
        f"{_HONESTY}, partial, present, doctor, master, bachelor, philosophy, science, arts",
    ),
    Formula(("merchantability", "warrant", "fitness"), _RIGHTS),
    Formula(("all rights reserved, spdx-license-identifier",), _RIGHTS),
    Formula(("©, copyright ©, copyright (c), copyright 19, copyright 20", "19, 20"), _RIGHTS),
    Formula(
        (
            """licensed under, distributed under, released under, published under, available under
            under the terms, under a creative, under exclusive licence""",
            "licence, license, creative commons, cc by, cc-by",
            "this, ©, copyright, licensed under the",
        ),
        _RIGHTS,
    ),
    Formula(
        (
            "creative commons, cc by, cc-by",
            "under$",
            "this$, text is, content is, licensed, ©, copyright",
        ),
        _RIGHTS,
    ),
    Formula(
        (
            """permission is hereby, permission is granted, permission to make, permission to use
            permission to copy, may be reproduced, redistribution and use, personal use of this""",
            "copy, copies, permission, permitted, no part",
        ),
        _RIGHTS,
    ),
    Formula(
        (
            """supported by, supported in part, supported partly, supported partially, funded by
            funded in part, funded under, financed by, sponsored by, received funding
            financial support, received no, not receive any, acknowledge the support
            acknowledge support, acknowledge funding, supported under""",
            """this work, this research, this study, project has, this paper, this material
            this publication, our research, our work, research reported, work reported, work was
            research was, first author, second author, authors, author was, we acknowledge
            we gratefully, research leading, work described, research described, work presented
            under grant, under contract, grant no, grant number, nsf grant, nih grant""",
            """grant, fund, foundation, council, fellowship, scholarship, contract, award
            ministry, agency, program, project, institute, nsf, nih, darpa, commission""",
        ),
        _FUNDING,
    ),
    Formula(("declaration of helsinki", "accordance, according, complied, followed"), _STATEMENTS),
    Formula(("ethics committee, review board", "approv, waived", "study, protocol"), _STATEMENTS),
    Formula(("informed consent", "was obtained, was waived, provided, gave"), _STATEMENTS),
    Formula(("reasonable request, corresponding author", "data", "available"), _STATEMENTS),
    Formula(("authors have read, authors read and", "manuscript"), _STATEMENTS),
    Formula(("necessarily reflect, necessarily represent", "those of the author"), _FUNDING),
    Formula(
        (
            "competing, conflict of interest, conflicts of interest",
            "declare, authors have no, authors report no",
            "interest",
        ),
        f"{_FUNDING}, known, personal, relationship, influence, appear, reported, paper, potential",
    ),
)


def _formulas(declaring: str, work: str, notices: str, vocabulary: str) -> tuple[Formula, ...]:
    """A declaration needs a verb and a word for the work. Other notices are known by a phrase."""
    vocabulary = f"{vocabulary}, {declaring}, {work}, {notices}, ©, creative commons"
    return Formula((declaring, work), vocabulary), Formula((notices,), vocabulary)


FORMULAS = (
    *_ENGLISH,
    *_formulas(
        "hiermit, ich versichere, versichere ich, ich erkläre, erkläre ich, ich bestätige",
        "selbstständig, selbständig, eigenständig, hilfsmittel, fremde hilfe, eides, plagiat",
        """alle rechte vorbehalten, urheberrechtlich geschützt, lizenziert unter
        zur erlangung des, arbeit wurde gefördert, gefördert durch die, gefördert vom""",
        """arbeit, hausarbeit, bachelorarbeit, masterarbeit, vorliegend, verfass, angefertigt
        quelle, angegeben, benutzt, verwendet, wörtlich, sinngemäß, entnommen, kenntlich, stellen
        gekennzeichnet, prüfung, vorgelegt, eingereicht, veröffentlich, ander, gleicher, ähnlich
        form$, zitat, täuschung, werk, verlag, zustimmung, verwertung, lizenz, grad, akademisch""",
    ),
    Formula(
        ("generische maskulinum, generischen maskulinum, besseren lesbarkeit", "verwend, verzicht"),
        """gründen, lesbarkeit, arbeit, personenbezeichnung, geschlecht, gelten, gleichermaßen
        männlich, weiblich, divers, sprachform, sämtlich, gemeint, gleichzeitig""",
    ),
    *_formulas(
        """je déclare, je certifie, j'atteste, soussigné, soussignée, sur l'honneur
        nous déclarons""",
        "travail, mémoire, thèse, devoir, plagiat, rapport, dossier",
        """tous droits réservés, sous licence, travail a été financé, recherche a été financée
        travail a bénéficié, en vue de l'obtention""",
        """déclar, certifi, attest, personnel, original, source, cit, référence, emprunt, rédig
        aide, auteur, soumis, présent, autre, sanction, fraude, conscien, universit, diplôme
        reproduc, autoris, interdit, licence, financ, subvention, projet, agence, guillemet
        document, publi, support, droit, violation, engage, utilis, écri""",
    ),
    *_formulas(
        "declaro, declaramos, certifico, hago constar, por mi honor",
        "trabajo, tesis, ensayo, plagio, autoría, tarea, documento",
        """todos los derechos reservados, reservados todos los derechos, bajo una licencia
        trabajo ha sido financiado, investigación fue financiada, para optar al""",
        """original, propi, fuente, citad, cita, referenci, presentad, entregad, otr, autor, copi
        académic, asignatura, curso, universidad, sanci, elabor, utilizad, consultad, ayuda, obra
        entiend, conozco, falta, fraude, reglamento, responsab
        reproduc, permiso, prohib, licencia, proyecto, ministerio, título, grado, debidamente""",
    ),
    *_formulas(
        "declaro, declaramos, atesto",
        "trabalho, tese$, dissertação, plágio, autoria, monografia",
        """todos os direitos reservados, sob uma licença, trabalho foi financiado
        trabalho foi realizado com apoio, como requisito parcial""",
        """original, própri, fonte, citad, citaç, referência, apresentad, submetid, outr, autor
        acadêmic, académic, disciplina, curso, universidade, elabor, utilizad, consultad, obra
        reprodu, licença, projeto, bolsa, financ, obtenção, título, grau, devidamente""",
    ),
    *_formulas(
        "dichiaro, sottoscritto, sottoscritta, dichiariamo",
        "lavoro, tesi, elaborato, plagio",
        "tutti i diritti riservati, distribuita con licenza, ricerca è stata finanziata",
        """dichiar, original, propri, font, citat, citazion, riferiment, presentat, altr, autor
        autonom, esame, corso, universit, utilizzat, responsabil, consapevol, opera, riprod""",
    ),
    *_formulas(
        "ik verklaar, verklaar ik, ondergetekende",
        "werk, scriptie, opdracht, plagiaat, verslag",
        "alle rechten voorbehouden, niets uit deze uitgave, onderzoek is gefinancierd",
        """eigen, zelf, bron, vermeld, verwij, cita, geschreven, ingeleverd, ingediend, ander
        eerder, opleiding, fraude, verveelvoudig, openbaar, toestemming, uitgever""",
    ),
    *_formulas(
        "jag intygar, intygar jag, jag försäkrar, jeg erklærer, erklærer jeg, jeg bekrefter",
        "arbet, arbeid, arbejd, uppsats, uppgift, oppgave, opgave, besvarelse, plagi",
        "alla rättigheter förbehållna, alle rettigheder forbeholdes, alle rettigheter",
        """egen, eget, själv, selv, käll, kilde, refer, cit, sitat, angiv, oppgi, skriv, skrev
        hjälp, hjelp, hjælp, annan, annen, anden, andr, tidig, tidlig, eksamen, kurs, fusk""",
    ),
    *_formulas(
        "oświadczam, prohlašuji, vyhlasujem",
        "prac, prác",
        "wszelkie prawa zastrzeżone, všechna práva vyhrazena",
        """samodziel, samostat, niniejsz, napisa, vypracoval, źród, zdroj, pramen, literatur, cit
        autor, praw, uveden, použi, wcześniej, przedmiot, tytuł, dyplom, narusza, treści""",
    ),
    *_formulas(
        "vakuutan, vakuutamme",
        "työ, tutkielm, opinnäyt, essee, plagi",
        "kaikki oikeudet pidätetään",
        "oma, itse, lähte, lähde, merki, viit, kirjoit, laina, käyt, muu, aiemmin",
    ),
    *_formulas(
        "kijelentem, nyilatkozom, alulírott",
        "dolgozat, szakdolgozat, munká, plági",
        "minden jog fenntartva",
        "saját, önálló, forrás, hivatkoz, idéz, megjelöl, felhasznál, készít, más, tudomásul",
    ),
    *_formulas(
        "declar pe propria, subsemnatul, subsemnata",
        "lucrar, lucrăr, plagia",
        "toate drepturile rezervate",
        "propri, original, surs, cit, bibliograf, elabor, prezent, răspundere, alt, utiliz",
    ),
    *_formulas(
        "xin cam đoan",
        "luận, công trình, bài, nghiên cứu",
        "bảo lưu mọi quyền",
        "tôi, riêng, trung thực, nguồn, trích dẫn, công bố, kết quả, số liệu, tài liệu",
    ),
    *_formulas(
        "beyan ederim, beyan ediyorum, taahhüt ederim",
        "tez, çalışma, ödev, intihal",
        "tüm hakları saklıdır, tarafından desteklenmiştir",
        "kendi, özgün, kaynak, atıf, akademik, etik, kural, bilimsel, uygun, başka, sunul, proje",
    ),
    *_formulas(
        "saya menyatakan, dengan ini menyatakan, menyatakan dengan",
        "karya, skripsi, tesis, tugas, plagia",
        "hak cipta dilindungi, untuk memenuhi salah satu",
        "sendiri, asli, sumber, kutip, dikutip, rujuk, pustaka, diajukan, gelar, sanksi, saya",
    ),
    *_formulas(
        "подтверждаю, заявляю, выполнена мной, підтверджую, засвідчую",
        "работ, диссертац, плагиат, самостоятельно, робот, плагіат",
        """все права защищены, при финансовой поддержке, за счет гранта, на соискание
        усі права захищені""",
        """выполнен, написан, источник, ссылк, заимствован, цит, использован, материал, ранее
        исследован, проект, грант, фонд, научн, степени, самостійно, джерел, посилан""",
    ),
    *_formulas(
        "δηλώνω",
        "εργασία, διατριβή, λογοκλοπ",
        "με επιφύλαξη παντός δικαιώματος",
        "υπεύθυνα, συγγραφ, πηγ, αναφ, προσωπικ, παρούσα, βοήθεια, χρησιμοπο",
    ),
    *_formulas(
        "أقر, أتعهد, أصرح",
        "العمل, البحث, الرسالة, الأطروحة",
        "جميع الحقوق محفوظة",
        "عملي, جهدي, الخاص, المصادر, المراجع, يقدم, تقديم, درجة, جامعة, أخرى",
    ),
    *_formulas(
        "郑重声明, 本人声明, 本人承诺, 鄭重聲明, 本人聲明",
        "论文, 作业, 論文, 作業, 抄袭",
        "版权所有, 版權所有, 基金资助, 基金项目, 使用学位论文的规定, 版权使用授权",
        """本人, 独立, 獨立, 完成, 研究, 成果, 引用, 注明, 标明, 导师, 指导, 发表, 撰写, 他人
        其他, 个人, 集体, 贡献, 法律, 承担, 声明, 学位, 原创, 本文, 国家, 科学, 呈交
        作者, 学校, 保留, 同意, 送交, 复印, 电子版, 查阅, 借阅, 授权, 机构, 数据库""",
    ),
    *_formulas(
        "誓約します, 誓います, 宣言します, 相違ありません",
        "レポート, 論文, 課題, 剽窃",
        "無断転載, 助成を受け",
        "自分, 自身, 作成, 執筆, 引用, 出典, 明記, 盗用, 提出, 他人, 本研究, 科研費, 禁",
    ),
    *_formulas(
        "서약합니다, 선언합니다, 확인합니다",
        "과제, 논문, 보고서, 표절",
        "무단 전재, 지원을 받아 수행",
        "본인, 직접, 작성, 출처, 인용, 제출, 윤리, 연구, 재단, 금지",
    ),
)
