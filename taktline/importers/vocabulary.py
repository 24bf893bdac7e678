"""The words of task tables in English and the main European languages, in lower case and without accents."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


class Unit(NamedTuple):
    name: str
    seconds: Fraction
    """Of a bare number; 0 where times are written as on a clock."""


SECONDS, MINUTES, HOURS = Unit("seconds", Fraction(1)), Unit("minutes", Fraction(60)), Unit("hours", Fraction(3600))
CENTIMINUTES = Unit("hundredths of a minute", Fraction(3, 5))
MINUTES_SECONDS, HOURS_MINUTES = Unit("mm:ss", Fraction(0)), Unit("hh:mm", Fraction(0))
UNITS = {
    word: unit
    for unit, spellings in (
        (
            SECONDS,
            "s sec secs second seconds sek sekunde sekunden seconde secondes seconden seg segundo segundos secondi "
            "secondo sekund sekundy sekunder sn saniye secunde mp с сек секунды",  # noqa: RUF001
        ),
        (
            MINUTES,
            "m min mins mn minute minutes minuten minuto minutos minuti minut minuty minuter minutter dk dakika perc "
            "мин минуты smv sam",
        ),
        (HOURS, "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren godz hod timmar ч"),
        (Unit("milliseconds", Fraction(1, 1000)), "ms msec millisecond milliseconds millisekunden millisecondes"),
        (CENTIMINUTES, "cmin centiminute centiminutes hm"),
        (Unit("TMU", Fraction(36, 1000)), "tmu"),
        (Unit("ten-thousandths of an hour", Fraction(36, 100)), "dmh"),
        (Unit("days", Fraction(86400)), "day days tag tage jour jours dia dias giorni dagen"),
    )
    for word in spellings.split()
}

TASK = _words(
    "task tasks operation operations op ops activity activities element elements job jobs process work name taskname "
    "vorgang vorgange arbeitsgang arbeitsvorgang arbeitsschritt arbeitselement aufgabe aufgaben tatigkeit aktivitat "
    "avo afo prozess prozessschritt tache taches activite nom tarea tareas operacion actividad elemento nombre "
    "trabajo operazione attivita compito lavorazione nome tarefa operacao atividade taak bewerking activiteit "
    "handeling naam operacja operacji zadanie zadania czynnosc czynnosci nazwa operace ukol cinnost nazev uppgift "
    "aktivitet moment arbetsmoment namn opgave oppgave operasjon navn muvelet feladat operatie sarcina islem gorev "
    "операция операции задача название"
)
IDENTIFIER = _words(
    "# id no nr n num number code key ref seq sequence step item index pos lp letter taskid opno nummer lfd schritt "
    "numero etape codigo paso etapa codice fase stap numer kod cislo krok steg sorszam номер код"
)
DESCRIPTION = _words(
    "description desc descr text label title details bezeichnung beschreibung benennung kurztext libelle "
    "designation intitule descripcion denominacion descrizione descricao omschrijving beschrijving opis popis "
    "beskrivning beskrivelse leiras megnevezes descriere aciklama описание наименование"
)
TIME = _words(
    "time times duration durations dur zeit zeiten dauer te temps duree tiempo tiempos duracion tempo tempi durata "
    "duracao tijd duur czas cas doba trvani tid varighet varaktighet varighed ido idotartam timp sure suresi smv sam "
    "время длительность"
)
TIME_ENDINGS = ("zeit", "dauer", "tijd", "tid", "time")
"""Of compounds, such as Bearbeitungszeit."""
TASK_TIME = _words(
    "std standard normal processing performance required execution elemental average avg mean estimated "
    "bearbeitungs vorgabe vorgangs ausfuhrungs arbeits soll operatoire estandar padrao esecuzione bewerkings "
    "trwania wykonania operations"
)
"""Words that, beside a word for time, still mean the time of a task."""
OTHER_TIME = _words(
    "setup set changeover takt tact start end finish stamp idle wait waiting slack lead cumulative cum accumulated "
    "available station date rust warte beginn ende kumuliert debut fin reglage inicio acumulado inizio fine omstel"
)
STATION = _words(
    "station stations workstation ws stn arbeitsstation arbeitsplatz poste estacion puesto stazione postazione "
    "estacao posto werkstation werkplek stanowisko stacja stanice pracoviste stasjon allomas statie istasyon станция"
)
CURRENT = _words(
    "current present existing today assigned now actual as is ist aktuell aktuelle aktueller derzeitige actuel "
    "actuelle attuale atual huidig huidige obecne aktualne nuvarande"
)
UNIT = _words("unit units uom einheit zeiteinheit unite unidad unita unidade eenheid jednostka jednotka enhet")
FILLER = _words("of the in per de du des d la le l del della di da do van der en em w v a s")
COUNT = _words("count anzahl many cantidad aantal liczba")

PREDECESSOR = (
    r"preds?|predec\w*|predecc\w*|preceded|prece?d[ei]n\w*|preceeding|precede|prereq\w*|depends|dependenc[yi]\w*"
    r"|requires|follows?|previous|prev|prior|vorgaenger\w*|vorganger\w*|voraussetzung\w*|vorrang\w*|anterior\w*"
    r"|anterieur\w*|antecedent\w*|antecessor\w*|antecesor\w*|voorganger\w*|voorafgaand\w*|poprzed\w*|predchud\w*"
    r"|predchoz\w*|foregang\w*|foregaende|forgaenger\w*|forgjenger\w*|megelozo\w*|elozmeny\w*|oncul\w*|предшеств\w*"
)
SUCCESSOR = (
    r"succs?|succ?ess?[oe]u?r\w*|succeeding|successiv\w*|precedes|followers?|followed|following|next|nachfolger\w*"
    r"|suivant\w*|siguiente\w*|seguinte\w*|posterior\w*|opvolger\w*|nastep\w*|nasled\w*|efterfol\w*|etterfol\w*"
    r"|ardil\w*|последу\w*"
)
FROM = _words("from source before first tail i von vor de depuis avant desde origen da van od z fran fra")
TO = _words("to target after then second head j nach zu bis a vers apres hasta destino para naar do till til")

NONE = _words(
    "0 0.0 0,0 none nil null nan na n/a n.a no nothing / keine keiner kein k.a ohne aucun aucune neant ninguno "
    "ninguna nessuno nessuna nenhum nenhuma geen brak zadny zadna ingen inga nincs yok нет ø ∅"
)
AND = _words("and und et en och og")
TOTAL = _words(
    "total totals subtotal sum sums summe zwischensumme gesamt gesamtzeit gesamtsumme insgesamt somme totaux suma "
    "totale somma soma totaal som razem celkem soucet summa totalt ialt osszesen toplam итого всего \u03c3 ∑"
)
SUMMARY = _words("takt taktzeit cycle zykluszeit demand average mean durchschnitt mittelwert moyenne promedio")
"""With `TOTAL`, what a row below the tasks may be called."""
BESIDE_TOTAL = _words("grand sub all content general overall line")
