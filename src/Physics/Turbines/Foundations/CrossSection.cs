namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>An isotropic material: Young's and the shear modulus (Pa), and the density (kg/m³).</summary>
public readonly record struct Material(double Young, double Shear, double Density)
{
    internal double Poisson => Young / (2 * Shear) - 1;
}

/// <summary>The section of a uniform beam, in its own axes (m², m⁴).</summary>
/// <param name="ShearArea">κA, for shear along x and along y.</param>
/// <param name="Inertia">The second moments of area about x and about y.</param>
/// <param name="Polar">The polar moment, which gives the inertia in torsion.</param>
/// <param name="Torsion">The torsion constant.</param>
public sealed record CrossSection(
    Material Material, double Area, (double X, double Y) ShearArea, (double X, double Y) Inertia, double Polar, double Torsion)
{
    /// <summary>A circular tube, or a rod if the wall is 0, with Hutchinson's (2001) shear coefficient.</summary>
    public static CrossSection Tube(Material material, double diameter, double wall)
    {
        double outer = diameter / 2, inner = wall == 0 ? 0 : outer - wall;
        double area = Math.PI * (outer * outer - inner * inner);
        double inertia = area * (outer * outer + inner * inner) / 4;

        // As in SubDyn, a rod takes the coefficient of the thinnest tube.
        double ratio = Math.Pow(1 - wall / outer, 2), sum = Math.Pow(1 + ratio, 2), nu = material.Poisson;
        double kappa = 6 * (1 + nu) * (1 + nu) * sum / (sum * (7 + 14 * nu + 8 * nu * nu) + 4 * ratio * (5 + 10 * nu + 4 * nu * nu));
        return new(material, area, (kappa * area, kappa * area), (inertia, inertia), 2 * inertia, 2 * inertia);
    }

    /// <summary>A thin-walled box, or a bar if the wall is 0, with Cowper's (1966) shear and Roark's torsion.</summary>
    /// <param name="width">The side along x; <paramref name="height"/> is that along y.</param>
    public static CrossSection Rectangle(Material material, double width, double height, double wall)
    {
        (double holeWidth, double holeHeight) = wall == 0 ? (0, 0) : (width - 2 * wall, height - 2 * wall);
        bool isSolid = holeWidth <= 0 || holeHeight <= 0;
        double area = width * height - holeWidth * holeHeight, nu = material.Poisson;
        double aboutX = (width * Math.Pow(height, 3) - holeWidth * Math.Pow(holeHeight, 3)) / 12;
        double aboutY = (height * Math.Pow(width, 3) - holeHeight * Math.Pow(holeWidth, 3)) / 12;
        double thin = Math.Min(width, height), slenderness = thin / Math.Max(width, height);
        double torsion = isSolid
            ? area * thin * thin * (1.0 / 3 - 0.21 * slenderness * (1 - Math.Pow(slenderness, 4) / 12))
            : 2 * wall * Math.Pow((width - wall) * (height - wall), 2) / (width + height - 2 * wall);
        double Kappa(double m) => isSolid ? 10 * (1 + nu) / (12 + 11 * nu)
            : 10 * (1 + nu) * Math.Pow(1 + 3 * m, 2)
                / (12 + m * (72 + m * (150 + 90 * m)) + nu * (11 + m * (66 + m * (135 + 90 * m))) + 10 * m * m * m * (3 + nu + 3 * m));
        return new(
            material, area, (Kappa(holeHeight / width) * area, Kappa(holeWidth / height) * area), (aboutX, aboutY), aboutX + aboutY,
            torsion);
    }
}
