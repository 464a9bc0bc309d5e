% A made-up map in CCi-MOBILE's form.
MAP.Left.ImplantType = 'CI24RE';
MAP.Left.SamplingFrequency = 16000;
MAP.Left.StimulationRate = 1000;
MAP.Left.Nmaxima = 3;
MAP.Left.PulseWidth = 30;  % microseconds
MAP.Left.Sensitivity = 2.3;
MAP.Left.El_CF1_CF2_THR_MCL_Gain = [
    22   188   938   100   150   0
    16   938  1813   101   151   0
    10  1813  3563   102   152   0
     4  3563  7938   103   153   0
];
MAP.Right.El_CF1_CF2_THR_MCL_Gain = [20 188 938 60 90 0; 9 938 7938 61 91 0];
system('touch executed');
