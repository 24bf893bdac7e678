"""The words of task tables, in lower case and without accents. An underscore joins the words of a phrase."""

# ruff: noqa: RUF001

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

_EVERY_WORD: set[str] = set()


def _words(text: str) -> frozenset[str]:
    words = frozenset(word.replace("_", " ") for word in text.split())
    _EVERY_WORD.update(words)
    return words


def every_word() -> frozenset[str]:
    return frozenset(_EVERY_WORD)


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
            "secondo sekund sekundy sekunder sn saniye secunde mp с сек секунды detik dtk det giay 秒 秒钟 秒鐘 초",
        ),
        (
            MINUTES,
            "m min mins mn minute minutes minuten minuto minutos minuti minut minuty minuter minutter dk dakika perc "
            "мин минуты smv sam "
            "dak menit mnt phut 分 分钟 分鐘 분",
        ),
        (
            HOURS,
            "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren godz hod timmar ч "
            "saat jam gio 小时 小時",
        ),
        (
            Unit("milliseconds", Fraction(1, 1000)),
            "ms msec millisecond milliseconds millisekunden millisecondes 毫秒 ミリ秒",
        ),
        (CENTIMINUTES, "cmin centiminute centiminutes hm dm"),
        (Unit("TMU", Fraction(36, 1000)), "tmu"),
        (Unit("ten-thousandths of an hour", Fraction(36, 100)), "dmh"),
        (Unit("days", Fraction(86400)), "day days tag tage jour jours dia dias giorni dagen gun hari ngay 天 日"),
    )
    for word in _words(spellings)
}

TASK = _words(
    "task tasks operation operations op ops activity activities element elements job jobs process work name taskname "
    "vorgang vorgange arbeitsgang arbeitsvorgang arbeitsschritt arbeitselement aufgabe aufgaben tatigkeit aktivitat "
    "avo afo prozess prozessschritt tache taches activite nom tarea tareas operacion actividad elemento nombre "
    "trabajo operazione attivita compito lavorazione nome tarefa operacao atividade taak bewerking activiteit "
    "handeling naam operacja operacji zadanie zadania czynnosc czynnosci nazwa operace ukol cinnost nazev uppgift "
    "aktivitet moment arbetsmoment namn opgave oppgave operasjon navn muvelet feladat operatie sarcina islem gorev "
    "операция операции задача название operasyon faaliyet is isi islemi oge ogesi elemani adi ad tugas operasi "
    "aktivitas kegiatan elemen kerja pekerjaan proses nama cong_viec cong_doan nguyen_cong nhiem_vu thao_tac ten 任务 "
    "任務 工序 作业 作業 工作 操作 活动 活動 要素 元素 单元 工步 名称 名稱 名 工程 タスク 작업 공정 요소 과업 활동 명 "
    "이름 node nodes"
)
IDENTIFIER = _words(
    "# id no nr n num number code key ref seq sequence step item index pos lp letter taskid opno nummer lfd schritt "
    "numero etape codigo paso etapa codice fase stap numer kod cislo krok steg sorszam номер код sl sr sno serial "
    "sira kodu numarasi adim nomor kode urut stt ma so so_thu_tu buoc 编号 編號 序号 序號 号 號 代号 代號 代码 代碼 "
    "编码 番号 記号 コード 번호 순번 순서 코드 기호"
)
DESCRIPTION = _words(
    "description desc descr text label title details bezeichnung beschreibung benennung kurztext libelle designation "
    "intitule descripcion denominacion descrizione descricao omschrijving beschrijving opis popis beskrivning "
    "beskrivelse leiras megnevezes descriere aciklama описание наименование tanim tanimi aciklamasi deskripsi uraian "
    "keterangan mo_ta noi_dung 描述 说明 說明 内容 內容 説明 설명 내용"
)
TIME = _words(
    "time times duration durations dur zeit zeiten dauer te temps duree tiempo tiempos duracion tempo tempi durata "
    "duracao tijd duur czas cas doba trvani tid varighet varaktighet varighed ido idotartam timp sure suresi smv sam "
    "время длительность zaman zamani waktu durasi thoi_gian thoi_luong 时间 時間 工时 工時 时长 時長 耗时 用时 工数 "
    "タイム 시간 공수"
)
TIME_ENDINGS = ("zeit", "dauer", "tijd", "tid", "time")
"""Of compounds, such as Bearbeitungszeit."""
TASK_TIME = _words(
    "std standard normal processing performance required execution elemental average avg mean estimated bearbeitungs "
    "vorgabe vorgangs ausfuhrungs arbeits soll operatoire estandar padrao esecuzione bewerkings trwania wykonania "
    "operations standart ortalama baku standar siklus rata chuan tieu_chuan dinh_muc thuc_hien 标准 標準 平均 加工 "
    "持续 所需 所要 正味 표준 소요 평균 가공 정미"
)
"""Words that, beside a word for time, still mean the time of a task."""
OTHER_TIME = _words(
    "setup set changeover takt tact start end finish stamp idle wait waiting slack lead cumulative cum accumulated "
    "available station date rust warte beginn ende kumuliert debut fin reglage inicio acumulado inizio fine omstel "
    "hazirlik bekleme baslangic bitis kumulatif tunggu mulai selesai persiapan nhip chuan_bi bat_dau ket_thuc 节拍 "
    "節拍 准备 準備 换模 等待 开始 開始 结束 終了 累计 累計 可用 稼働 段取 タクト 택트 준비 대기 시작 종료 누적 가용"
)
STATION = _words(
    "station stations workstation ws stn arbeitsstation arbeitsplatz poste estacion puesto stazione postazione "
    "estacao posto werkstation werkplek stanowisko stacja stanice pracoviste stasjon allomas statie istasyon станция "
    "istasyonu stasiun tram 工位 工站 工作站 工作地 ステーション 작업장 스테이션 작업대"
)
CURRENT = _words(
    "current present existing today assigned now actual as is ist aktuell aktuelle aktueller derzeitige actuel "
    "actuelle attuale atual huidig huidige obecne aktualne nuvarande mevcut saat_ini hien_tai 当前 目前 現在 現状 "
    "현재"
)
UNIT = _words(
    "unit units uom einheit zeiteinheit unite unidad unita unidade eenheid jednostka jednotka enhet birim birimi "
    "satuan don_vi 单位 單位 単位 단위"
)
FILLER = _words("of the in per de du des d la le l del della di da do van der en em w v a s cua 的 の")
COUNT = _words("count anzahl many cantidad aantal liczba sayisi jumlah so_luong 数 數 수")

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
FROM = _words(
    "from source before first tail i von vor de depuis avant desde origen da van od z fran fra start origin kaynak "
    "once dari awal tu dau 从 從 起点 始点 前 から 시작 출발"
)
TO = _words(
    "to target after then second head j nach zu bis a vers apres hasta destino para naar do till til end destination "
    "dest hedef sonra ke akhir den cuoi 到 至 终点 終点 后 後 まで 종료 끝 도착"
)

NONE = _words(
    "0 0.0 0,0 none nil null nan na n/a n.a no nothing / keine keiner kein k.a ohne aucun aucune neant ninguno "
    "ninguna nessuno nessuna nenhum nenhuma geen brak zadny zadna ingen inga nincs yok нет ø ∅ tidak_ada tidak khong "
    "khong_co 无 無 なし 無し 없음 ー"
)
AND = _words("and und et en och og ve dan va")
TOTAL = _words(
    "total totals subtotal sum sums summe zwischensumme gesamt gesamtzeit gesamtsumme insgesamt somme totaux suma "
    "totale somma soma totaal som razem celkem soucet summa totalt ialt osszesen toplam итого всего \u03c3 ∑ jumlah "
    "tong tong_cong 合计 合計 总计 總計 小计 小計 总 總 総 計 합계 총계 소계 총 계"
)
SUMMARY = _words(
    "takt taktzeit cycle zykluszeit demand average mean durchschnitt mittelwert moyenne promedio 节拍 節拍 タクト 택트"
)
"""With `TOTAL`, what a row below the tasks may be called."""
BESIDE_TOTAL = _words("grand sub all content general overall line genel ara")

EARLIER = _words(
    "onceki oncelik oncelikler oncelikli pendahulu pendahulunya sebelumnya prasyarat mendahului truoc tien_nhiem "
    "tien_quyet 紧前 緊前 前置 先行 前序 前道 前工序 前工程 前作業 前提 선행 이전 전공정"
)
"""With `LATER`, whole words beside the stems above."""
LATER = _words(
    "sonraki izleyen pengikut penerus berikutnya selanjutnya sau tiep_theo ke_tiep 紧后 緊後 后续 後續 後続 后置 后继 "
    "后工序 後工程 次工程 後作業 후행 후속 다음 후공정"
)
ARCS = _words(
    "arc arcs edge edges precedence precedences relation relations order pair pairs links dependencies vorrang kanten "
    "reihenfolge precedencia precedencias precedenze oncelik presedensi 优先 优先关系 先后 順序 関係 선후 관계"
)
"""What a block or a sheet of arcs may be called."""
QUANTITY = _words(
    "qty quantity quantities count freq frequency repeats repetitions occurrences pcs pieces multiplier menge anzahl "
    "haufigkeit stuck stuckzahl quantite qte frequence cantidad frecuencia quantita quantidade qtd aantal ilosc pocet "
    "antal количество кол adet miktar frekans tekrar jumlah frekuensi kuantitas so_luong so_lan 数量 數量 次数 频次 "
    "回数 個数 頻度 수량 횟수 빈도"
)
FIXED = _words(
    "fixed fix pinned pin locked required must mandatory allowed permitted only restriction feste fest fester fixe "
    "impose fija fijo fissa fixa vast stala sabit zorunlu tetap co_dinh 固定 指定 限定 고정 지정"
)
ZONE = _words(
    "zone zones zoning area position face orientation tool tools tooling machine equipment resource skill "
    "incompatible incompatibilities excludes together apart bereich werkzeug maschine zona outil maquina herramienta "
    "macchina strefa зона bolge makine mesin alat khu_vuc vung may thiet_bi 区域 區域 设备 設備 工具 机器 ゾーン "
    "エリア 機械 구역 설비 공구 장비"
)
"""Of columns that restrict which tasks share a station."""
SIDE = _words(
    "side sides direction seite cote lado lato zijde kant strona strana sida сторона taraf yon sisi phia ben 侧 側 "
    "方位 方向 左右 边 サイド 방향 측면 좌우"
)
LEFT = _words(
    "l left lh links li gauche g izquierda izq i sinistra sx esquerda lewa vanster л левая слева sol kiri trai 左 "
    "左侧 左側 좌 좌측 왼쪽"
)
RIGHT = _words(
    "r right rh rechts re droite droit d derecha der destra dx direita prawa hoger п правая справа sag kanan phai 右 "
    "右侧 右側 우 우측 오른쪽"
)
EITHER = _words(
    "e either any egal beliebig indifferent cualquiera indiferente qualsiasi qualquer dowolna любая farketmez "
    "herhangi bebas bat_ky 任意 均可 どちらでも 무관"
)
DEVIATION = _words(
    "deviation dev sd stdev stddev sigma \u03c3 standardabweichung abweichung streuung ecart desviacion deviazione "
    "desvio afwijking odchylenie отклонение sapma deviasi simpangan do_lech 标准差 標準差 偏差 편차"
)
SHARE = _words(
    "share shares mix ratio proportion percent demand volume anteil bedarf demanda demande quota oran talep proporsi "
    "permintaan ty_le 比例 占比 需求 比率 構成比 비율 수요"
)
TAKT = _words("takt tact taktzeit kundentakt takttime такт nhip 节拍 節拍 タクト 택트")
CYCLE = _words("cycle zykluszeit ciclo cevrim siklus chu_ky 周期 サイクル 사이클")
DEMAND = _words(
    "demand output target volume bedarf nachfrage stuckzahl demande demanda domanda vraag popyt спрос talep "
    "permintaan nhu_cau san_luong 需求 产量 產量 需要 生産数 수요 생산량"
)
AVAILABLE = _words(
    "available working operating shift verfugbare arbeitszeit schichtzeit schichtdauer disponible disponibile "
    "disponivel calisma tersedia lam_viec 可用 稼働 가용 가동"
)
LOSSES = _words(
    "shifts break breaks lunch downtime oee efficiency availability uptime scrap schichten pause pausen turnos"
)
"""Figures that stand between a demand and its takt."""
PERIOD = _words(
    "shift day daily week weekly month monthly year annual schicht tag woche monat jahr jour semaine dia turno"
)
SIGN_OFF = _words(
    "prepared checked approved reviewed verified issued signed signature sign date erstellt gepruft freigegeben "
    "unterschrift datum approuve verifie visa elaborado revisado aprobado firma fecha hazirlayan onaylayan imza "
    "dibuat diperiksa disetujui nguoi_lap phe_duyet 编制 审核 批准 签名 作成 承認 작성 검토 승인"
)
TICK = _words("1 1.0 x \u00d7 * + y yes true ok o ja oui si sim evet ya co ✓ ✔ √ ● ○ ◯ ◎ • ■ ☑ 是")
NO_TICK = _words("false n nein non hayir ✗ ✘ ☐ 否 inf infinity ∞")
PEOPLE = _words(
    "skill skills operator operators worker workers people person staff employee employees qualifikation "
    "qualifikationsmatrix mitarbeiter werker operateur operateurs polyvalence operario operarios operatore isci "
    "calisan pekerja cong_nhan 技能 员工 工人 作業者 スキル 작업자 headcount orang so_nguoi kisi 人数 人數 人员 "
    "人員 인원"
)
MACHINES = _words(
    "machine machines robot robots equipment maschine maschinen roboter maquina maquinas macchina macchine makine "
    "mesin 设备 機械 設備 설비"
)
COST = _words(
    "cost costs price investment kosten preis cout prix coste costo precio maliyet biaya chi_phi 成本 価格 비용"
)
SPEED = _words(
    "speed efficiency pace rating leistung leistungsgrad vitesse velocidad eficiencia verim efisiensi hieu_suat 效率 "
    "効率 효율"
)
