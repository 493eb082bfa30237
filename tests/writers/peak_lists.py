"""Peak lists in each format, from rows of (scan, m/z, charge, peaks)."""

import base64
import struct
import zlib

ROWS = [
    (11, 573.793982, 4, [(101.5, 10.0), (202.25, 20.0)]),
    (12, 894.442422, 3, []),
    (15, 434.5, 2, [(303.125, 30.0)]),
]


def _peak_lines(peaks):
    return "".join(f"{mz} {intensity}\n" for mz, intensity in peaks)


def _packed(layout, numbers, deflate):
    data = struct.pack(f"{layout[0]}{len(numbers)}{layout[1]}", *numbers)
    return base64.b64encode(zlib.compress(data) if deflate else data).decode()


def _term(accession, name, value=""):
    return f'<cvParam cvRef="MS" accession="{accession}" name="{name}" value="{value}"/>'


def mgf(rows=ROWS):
    return "".join(
        f"BEGIN IONS\nTITLE=run.{scan}.{scan}.{charge}\nPEPMASS={mz}\nCHARGE={charge}+\n"
        f"{_peak_lines(peaks)}END IONS\n"
        for scan, mz, charge, peaks in rows
    )


def ms2(rows=ROWS):
    return "H\tExtractor\ttest\n" + "".join(
        f"S\t{scan}\t{scan}\t{mz}\nI\tRTime\t1.5\n"
        f"Z\t{charge}\t{mz * charge - (charge - 1) * 1.007276}\n{_peak_lines(peaks)}"
        for scan, mz, charge, peaks in rows
    )


def mzml(rows=ROWS):
    spectra = "".join(
        f'<spectrum index="{index}" id="controllerType=0 controllerNumber=1 scan={scan}"'
        f' defaultArrayLength="{len(peaks)}">\n'
        '<scanList count="1"><scan/></scanList>\n'
        '<precursorList count="1"><precursor><selectedIonList count="1"><selectedIon>\n'
        f"{_term('MS:1000744', 'selected ion m/z', mz)}\n"
        f"{_term('MS:1000041', 'charge state', charge)}\n"
        "</selectedIon></selectedIonList></precursor></precursorList>\n"
        '<binaryDataArrayList count="2">\n'
        '<binaryDataArray><referenceableParamGroupRef ref="mz"/>'
        f"<binary>{_packed('<d', [peak[0] for peak in peaks], True)}</binary></binaryDataArray>\n"
        f"<binaryDataArray>{_term('MS:1000515', 'intensity array')}"
        f"{_term('MS:1000521', '32-bit float')}"
        f"<binary>{_packed('<f', [peak[1] for peak in peaks], False)}</binary></binaryDataArray>\n"
        "</binaryDataArrayList></spectrum>\n"
        for index, (scan, mz, charge, peaks) in enumerate(rows)
    )
    return (
        '<mzML xmlns="http://psi.hupo.org/ms/mzml" version="1.1.0">\n'
        '<referenceableParamGroupList count="1"><referenceableParamGroup id="mz">\n'
        f"{_term('MS:1000514', 'm/z array')}{_term('MS:1000523', '64-bit float')}"
        f"{_term('MS:1000574', 'zlib compression')}\n"
        "</referenceableParamGroup></referenceableParamGroupList>\n"
        f'<run id="run"><spectrumList count="{len(rows)}">\n{spectra}</spectrumList></run></mzML>\n'
    )


def mzxml(rows=ROWS):
    """Each scan is nested in the one before, as fragment scans are in their survey scan."""
    scans = "".join(
        f'<scan num="{scan}"><precursorMz precursorCharge="{charge}">{mz}</precursorMz>\n'
        '<peaks precision="32" compressionType="zlib">'
        f"{_packed('>f', [number for peak in peaks for number in peak], True)}</peaks>\n"
        for scan, mz, charge, peaks in rows
    )
    return f"<mzXML><msRun>\n{scans}{'</scan>' * len(rows)}</msRun></mzXML>\n"


WRITERS = {"MGF": mgf, "MS2": ms2, "mzML": mzml, "mzXML": mzxml}
