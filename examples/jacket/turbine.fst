--- OpenFAST 5.0 input file ---
Generic 5-MW turbine on a jacket
--- Simulation ---
False          Echo              - Repeat the input in a file
"FATAL"        AbortLevel        - The least error that ends the run
60             TMax              - Length of a run outside a farm (s)
0.01           DT                - Time step (s)
1              ModCoupling       - Loose coupling
2              InterpOrder       - Quadratic extrapolation between modules
0              NumCrctn          - Corrector passes
1              RhoInf            - Tight coupling only
1e-4           ConvTol           - Tight coupling only
6              MaxConvIter       - Tight coupling only
99999          DT_UJac           - Time between Jacobians (s)
1e6            UJacSclFact       - Scale of loads in Jacobians
--- Modules ---
1              NRotors           - Rotors
1              CompElast         - ElastoDyn
1              CompInflow        - InflowWind
2              CompAero          - AeroDyn
1              CompServo         - ServoDyn
1              CompSeaSt         - SeaState
1              CompHydro         - HydroDyn
1              CompSub           - SubDyn
0              CompMooring       - Off
0              CompIce           - Off
0              CompSoil          - Off
0              MHK               - The rotor turns in air
False          MirrorRotor       - Clockwise, seen from upwind
--- Environment ---
9.80665        Gravity           - (m/s^2)
1.225          AirDens           - (kg/m^3)
1025           WtrDens           - (kg/m^3)
1.5e-5         KinVisc           - (m^2/s)
340            SpdSound          - (m/s)
101325         Patm              - (Pa)
2000           Pvap              - (Pa)
42             WtrDpth           - (m)
0              MSL2SWL           - (m)
--- Files ---
"ElastoDyn.dat" EDFile            - Structure
"unused"       BDBldFile(1)      - Unused
"unused"       BDBldFile(2)      - Unused
"unused"       BDBldFile(3)      - Unused
"../generic-5mw/InflowWind.dat" InflowFile        - Wind outside a farm, and wind output points
"AeroDyn.dat"                AeroFile          - Aerodynamics
"../generic-5mw/ServoDyn.dat" ServoFile         - Control
"SeaState.dat" SeaStFile         - Waves and current
"HydroDyn.dat" HydroFile         - What the water meets
"SubDyn.dat"       SubFile           - The jacket
"unused"       MooringFile       - Unused
"unused"       IceFile           - Unused
"unused"       SoilFile          - Unused
--- Output ---
False          SumPrint          - Write a summary
99999          SttsTime          - Time between status lines (s)
99999          ChkptTime         - Time between checkpoints (s)
0.05            DT_Out            - Time between rows (s)
0              TStart            - Time of the first row (s)
1              OutFileFmt        - 1 text, 2 binary, 3 both
True           TabDelim          - Tabs between columns
"ES10.3E2"     OutFmt            - Format of a value
--- Linearization (off) ---
False          Linearize         - Off
False          CalcSteady        - Unused
3              TrimCase          - Unused
0.001          TrimTol           - Unused
0.001          TrimGain          - Unused
0              Twr_Kdmp          - Unused
0              Bld_Kdmp          - Unused
1              NLinTimes         - Unused
0              LinTimes          - Unused
0              LinInputs         - Unused
0              LinOutputs        - Unused
False          LinOutJac         - Unused
False          LinOutMod         - Unused
--- Visualization (off) ---
0              WrVTK             - Off
1              VTK_type          - Unused
False          VTK_fields        - Unused
10             VTK_fps           - Unused
