"""The words, in English, Polish, German and French, by which the fields and values of the facts are known."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...settings.field_roles import bare

FIELD_NAMES = {
    "name": "name|nazwa.*|miejscowosc|wies|solectwo|village|settlement|place|ort(steil|sname)?|gen|bezeichnung"
    "|nom.*|hameau|lieudit|libelle|toponyme",
    "persons": "(liczba|ilosc|l|nb|nombre|anzahl|total)?(de?)?"
    "(persons?|people|pop.*|residents|inhabitants|mieszk.*|osoby?|osob|ludnosci?|zameld.*|einw.*|ewz?|personen|hab.*)"
    "[0-9]*",
    "growth": "growth.*|wzrost|przyrost|wachstum|zuwachs|croissance",
    "kind": "kind|type?|use|rodzaj|funkcja|art|nutzung|nature|usage|categor.*|kategori.*",
    "units": "(liczba|ilosc|nb|nombre|anzahl|no|number)?(de?|of)?(units?|count|pupils|beds|plots|seats|workers|places"
    "|jednost.*|uczni.*|lozk?a|lozek|miejsc|miejsca|dzialki|dzialek|pracown.*|einheit.*|schueler|betten|plaetze"
    "|bauplaetze|unites?|eleves|lits|lots)"
    "|liczba|ilosc|anzahl|nombre|number",
    "litres": "lit(re|er)s?(perday|aday|day)?|litr(y|ow)|ld|lpd|dm3d?",
    "pe": "pe|rlm|ew|egw|eh",
    "months": "months?|miesiace|miesiecy|sezon|season|monate|saison|mois",
    "year": "year|rok|jahr|annee|an",
    "rock_depth": "(depth(to|of)?|gl(eb.*?)?|strop|prof.*?)?(bed)?(rock|skal[ay]?|fels|roche?r?)(depth|dept|tiefe)?m?",
    "water_depth": "(depth(to|of)?|gl(eb.*?)?|poziom|prof.*?)?"
    "((ground)?water(table)?|gwl?|zwg|wod[ay](grunt.*)?|grundwass.*|flurabst.*|nappe)(depth|dept|dep|tiefe)?m?",
    "surface": "surface|nawierzch.*|belag|oberflae.*|revetement",
    "soakaway": "soakaways?|infiltr.*|rozsacz.*|drenaz|versicker.*|epandage",
    "factor": "(cost|price)?(factor|fact)|wsp.*|mnoznik|(kosten)?faktor|facteur|coef.*",
    "must": "must|required|fixed|musi|wymagan[ae]|obowiazk.*|muss|pflicht|obligatoi.*|impose",
}
"""Each matches a whole name in lower case, less its accents and punctuation."""
LOAD_WORDS = {
    "school": ".*schools?|kindergarten|nursery|college|szkola.*|przedszkole|zlobek|.*schule|kita|ecole.*|lycee|creche",
    "hotel": "hotels?|hostel|motel|guesthouse|inn|pensjonat|schronisko|agroturystyka|pension|gasthof|auberge|gite",
    "campsite": "camp(site|ing|ground)?|caravan(site|park)|kemping|pole(namiotowe|biwakowe)|(camping|zelt)platz",
    "care_home": "(care|nursing|retirement)home|hospital|dps|dom(opieki|pomocy.*|seniora)|szpital|(pflege|alten)heim"
    "|krankenhaus|ehpad|maisonderetraite|hopital",
    "restaurant": "restaurant|cafe|pub|bar|restauracja|gastronomia|gaststaette|gasthaus",
    "workplace": "work(place|s|shop)?|office|factory|industr.*|commercial|zaklad.*|biuro|firma|betrieb|buero|gewerbe"
    "|usine|bureaux?|entreprise",
    "holiday_home": "(holiday|summer|second)(home|house)s?|holiday|cottages?|letnisko.*|dom(ek|ki|y)?letniskow[ye]"
    "|ferien(haus|haeuser|wohnung)|wochenendhaus|residences?secondaires?",
    "housing": "housing|zoned(land)?|development|plots?|mn|zabudowa.*|terenymieszkan.*|dzialki(budowlane)?"
    "|(neu|wohn)?baugebiet|bauland|lotissement|zoneaurbaniser",
}
SURFACE_WORDS = {
    "asphalt": "asphalte?|paved|tarmac|concrete|chipseal|asfalt.*|(masa)?bitum.*|beton.*|enrobe|goudron",
    "paving": "paving(stones)?|blocks|bricks|sett|cobbles?(tones?)?|kostka.*|bruk.*|klinkier|pflaster.*|paves?",
    "gravel": "(fine)?gravel|unpaved|compacted|zwir.*|tluczen.*|szut.*|schotter|kies|gravier|empierre",
    "grass": "grass|verge|field|dirt|earth|ground|sand|soil|traw.*|grunt.*|pobocze|pole|gras|wiese|acker|erde|herbe"
    "|terre|accotement",
}
PLACE_FIELDS = (
    *("addr:place", "addr:hamlet", "addr:village", "addr:suburb", "miejscowosc", "miejscowość", "SIMC_nazwa"),
    *("ortsteil", "nom_ld", "lieu_dit", "village", "settlement", "place_name"),
    *("addr:city", "ort", "woonplaats", "obec", "nom_commune", "city", "town"),
)
"""Fields of buildings or addresses that name their village, the most local first."""
PLACE_TAGS = ("city", "town", "village", "hamlet", "suburb")
"""OpenStreetMap's."""


def meaning_of(word: str, meanings: Mapping[str, str]) -> str | None:
    return next((code for code, words in meanings.items() if re.fullmatch(words, bare(word))), None)


def load_kind(word: str) -> str | None:
    return meaning_of(word, LOAD_WORDS)
