"""A few sentences in each script, written for these tests."""

TEXTS = {
    "english": "The ferry left before dawn, and the baker's daughter counted every boat in sight.",
    "french": "Le bac est parti avant l'aube, et la boulangère a compté les bateaux près du pré.",
    "german": "Die Fähre fuhr früh über den großen Fluss, und die Bäckerin zählte müde alle Boote.",
    "turkish": "Işıklı vapur İzmir iskelesinden ayrıldı ve fırıncının kızı bütün kayıkları saydı.",
    "russian": "Паром ушёл до рассвета, и дочь пекаря сосчитала все лодки у берега реки.",
    "greek": "Ο φούρναρης μέτρησε όλες τις βάρκες της ακτής πριν φύγει το πλοίο για το νησί.",
    "arabic": "غادرت العبارة قبل الفجر وعدت ابنة الخباز كل القوارب على ضفة النهر الكبير.",
    "persian": "دختر نانوا قایق\u200cها را می\u200cشمارد و پیش از سپیده بر می\u200cگردد.",
    "hebrew": "המעבורת יצאה לפני הזריחה ובתו של האופה ספרה את כל הסירות שעל גדת הנהר.",
    "hindi": "नाव सुबह से पहले चली गई और रोटी वाले की बेटी ने किनारे की सारी नावें गिनीं।",
    "thai": "เรือออกก่อนรุ่งเช้าและลูกสาวคนทำขนมปังนับเรือทุกลำที่ริมแม่น้ำ",
    "chinese": "渡船在天亮以前就离开了，面包师的女儿数了河边所有的小船。",
    "japanese": "渡し船は夜明け前に出て、パン屋の娘は川岸のボートをすべて数えた。",
    "korean": "나룻배는 동이 트기 전에 떠났고 빵집 딸은 강가에 있는 배를 모두 세었다.",
}
