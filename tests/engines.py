"""Running exported models in real EPANET and SWMM."""

import re
import warnings

import numpy as np
from swmm.toolkit import shared_enum as swmm_enum
from swmm.toolkit import solver as swmm


def run_epanet(path):
    """Flows in l/s by link, and (head, pressure) by node. A warning fails."""
    from epanet import toolkit as epanet  # It has no wheel for the Python that runs under Wine.

    project, report = epanet.createproject(), path.with_suffix(".rpt")
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        epanet.open(project, str(path), str(report), "")
        epanet.solveH(project)
    links, nodes = (range(1, epanet.getcount(project, kind) + 1) for kind in (epanet.LINKCOUNT, epanet.NODECOUNT))
    flows = {epanet.getlinkid(project, link): epanet.getlinkvalue(project, link, epanet.FLOW) for link in links}
    heads = {
        epanet.getnodeid(project, node): [
            epanet.getnodevalue(project, node, kind) for kind in (epanet.HEAD, epanet.PRESSURE)
        ]
        for node in nodes
    }
    epanet.close(project)
    epanet.deleteproject(project)
    assert not warned and "WARNING" not in report.read_text(), report.read_text()[-1500:]
    return flows, heads


def run_swmm(path):
    """The last depth in each link, the continuity error in per cent, and the report."""
    report = path.with_suffix(".rpt")
    swmm.swmm_open(str(path), str(report), str(path.with_suffix(".out")))
    swmm.swmm_start(True)
    while swmm.swmm_step():
        pass
    link = swmm_enum.ObjectType.LINK
    depths = {
        swmm.project_get_id(link, each): swmm.link_get_result(each, swmm_enum.LinkResult.DEPTH)
        for each in range(swmm.project_get_count(link))
    }
    swmm.swmm_end()
    swmm.swmm_report()
    swmm.swmm_close()
    text = report.read_text()
    return (
        depths,
        float(re.search(r"Continuity Error \(%\) \.+ +(\S+)", text)[1]),
        text[: text.find("Node Time Series Results")],
    )


def swmm_flows(path):
    """The flow in each link at every step."""
    swmm.swmm_open(str(path), str(path.with_suffix(".rpt")), str(path.with_suffix(".out")))
    swmm.swmm_start(True)
    link, flows = swmm_enum.ObjectType.LINK, []
    names = [swmm.project_get_id(link, each) for each in range(swmm.project_get_count(link))]
    while swmm.swmm_step():
        flows.append([swmm.link_get_result(each, swmm_enum.LinkResult.FLOW) for each in range(len(names))])
    swmm.swmm_end()
    swmm.swmm_close()
    return dict(zip(names, np.transpose(flows)))
