"""Reads the field files in the current folder with VTK and describes each. The wind must be the position plus the frame's number."""
from pathlib import Path

import h5py
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOHDF import vtkHDFReader
from vtkmodules.vtkIOLegacy import vtkStructuredPointsReader


def read(path):
    reader = vtkHDFReader() if path.suffix == ".vtkhdf" else vtkStructuredPointsReader()
    if path.suffix == ".vtk":
        reader.ReadAllScalarsOn()
    else:
        reader.AddObserver("WarningEvent", lambda *_: None)  # VTK before 9.3 remarks that the file's version is newer than its own.
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutputDataObject(0)


def area(mesh):
    integral = vtkIntegrateAttributes()
    integral.SetInputData(mesh)
    integral.Update()
    return integral.GetOutput().GetCellData().GetArray("Area").GetValue(0)


def times(path):
    """Checks what newer releases of VTK need in order to see the later frames."""
    with h5py.File(path) as file:
        root, steps = file["VTKHDF"], file["VTKHDF/Steps"]
        assert root.attrs["Version"][0] >= 2
        assert root.attrs["Type"] == b"UnstructuredGrid"
        assert root.attrs.get_id("Type").get_type().get_cset() == h5py.h5t.CSET_ASCII
        points = root["Points"][:]
        for frame in range(steps.attrs["NSteps"]):
            start = steps["PointDataOffsets/Velocity"][frame]
            assert (root["PointData/Velocity"][start:start + len(points)] == points + frame).all()
        return steps["Values"][:].tolist()


for path in sorted(Path("vtk_ff").iterdir()):
    field = read(path)
    wind, nodes = field.GetPointData().GetArray("Velocity"), field.GetNumberOfPoints()
    assert all(wind.GetTuple3(node) == field.GetPoint(node) for node in range(nodes)), path
    print(f"{path.name} {nodes} nodes" + (f", area {area(field):g}, times {times(path)}" if path.suffix == ".vtkhdf" else ""))

for path in Path("vtk_ff_planes").iterdir():
    plane = read(path)
    print(f"{path.name} Vy is {plane.GetPointData().GetArray('Vy').GetValue(5)} at {plane.GetPoint(5)}")
