"""What reading Chinese needs besides its words, which are declared beside the English ones."""

import re

# The characters of Chinese words, for use within a pattern's brackets.
HAN = "\u3400-\u9fff"

# Our words are declared in simplified characters. These pairs give the traditional form of each that has one.
_PAIRS = (
    "係系 個个 備备 優优 儲储 內内 別别 劃划 動动 務务 參参 員员 單单 噸吨 執执 場场 後后 從从 換换 數数 "
    "於于 時时 東东 條条 業业 極极 標标 沒没 況况 滯滞 無无 畫划 當当 發发 碼码 稱称 積积 節节 約约 級级 "
    "終终 結结 給给 經经 緊紧 緒绪 線线 編编 緯纬 總总 繼继 續续 聯联 與与 處处 號号 補补 規规 計计 "
    "設设 誤误 貨货 費费 資资 賴赖 較较 載载 轉转 進进 達达 適适 遲迟 選选 鐘钟 長长 開开 間间 險险 "
    "隻只 離离 電电 項项 須须 預预 頭头 類类 風风 餘余 驅驱 點点 "
    "來来 尋寻 徑径 帶带 見见 現现 測测 掃扫 擊击"
)
_SIMPLIFIED = str.maketrans({pair[0]: pair[1] for pair in _PAIRS.split()})
_SPACE_WITHIN = re.compile(rf"(?<=[{HAN}])\s+(?=[{HAN}])")


def simplified(text: str) -> str:
    """The text as our words are declared: in simplified characters, with no space between two of them."""
    return text if text.isascii() else _SPACE_WITHIN.sub("", text).translate(_SIMPLIFIED)
