"""Taps as languages, consoles and books print them. In a text, @0 to @7 stand for the taps of db2 and its high-pass."""

# ruff: noqa: E501

import re

import pytest

from exactwave import InputError, Laurent, load, verify

TAPS = ["0.4829629", "0.8365163", "0.2241439", "-0.1294095", "-0.1294095", "-0.2241439", "0.8365163", "-0.4829629"]
LOW, HIGH = TAPS[:4], TAPS[4:]
EXACT = ["1+sqrt(3)", "3+sqrt(3)", "3-sqrt(3)", "1-sqrt(3)"]
Q15 = [15826, 27411, 7345, -4240]
HAT, DUAL = [1, 2, 1], [-1, 2, 6, 2, -1]
COMPLEX = ["0.25+0.1*i", "0.5-0.2*i", "0.25+0.1*i"]
LEGALL = [HAT, [1, 2, -6, 2, 1], DUAL, [1, -2, 1]]

DB2 = [
    # MATLAB, Octave and Scilab
    ">> h = dbwavf('db2')\n\nh =\n\n  Columns 1 through 3\n\n   @0  @1  @2\n\n  Column 4\n\n   @3\n\n>> ",
    "ans =\n\n   1.0e-03 *\n\n    @0    @1    @2   @3\n",
    "h =\n\n  1×4 single row vector\n\n    @0    @1    @2   @3",
    "h = 4×1\n\n    @0\n    @1\n    @2\n   @3",
    "h =\n\n Columns 1 and 2:\n\n   @0   @1\n\n Columns 3 and 4:\n\n   @2  @3\n",
    "function h = taps()\n%{\n 1 2 3\n%}\nh = [@0, @1, ... % two\n @2, @3].';\nh = h/sum(h);\ng = qmf(h);\nend",
    "h = zeros(1,4);\nh(1) = @0; h(2) = @1;\nh(3) = @2; h(4) = @3;",
    "Lo_D = [@0 @1 @2 @3]' * sqrt(2);",
    "h = double([@0; @1; @2; @3]);\nh = h ./ 2;",
    "# Created by Octave 8.1\n# name: h\n# type: matrix\n# rows: 1\n# columns: 4\n @0 @1 @2 @3\n\n",
    # C and its relatives
    "#ifndef H\n#define H\n#include <math.h>\n#define N 4\n/* 4 taps,\n 2 moments */\nconst float h[N] = {\n\t@0f, /* 0 */\n\t@1f, // 1\n\t@2f,\n\t@3f,\n};\n#endif",
    "std::array<double, 4> h{{@0, @1, @2, @3}};",
    "constexpr std::array<double,4> h = {@0L, @1L, @2L, @3L};",
    "public class Db2 {\n  static final double[] h = new double[] {@0, @1, @2, @3};\n}",
    "void init(void) {\n  h[0] = (float)@0;\n  h[1] = @1;\n  h[2] = @2; h[3] = @3;\n}",
    "const H: [f64; 4] = [@0_f64, @1, @2, @3];",
    "let h = vec![@0, @1, @2, @3];",
    "h := []float64{@0, @1, @2, @3}",
    "#define C0 (@0)\n#define C1 (@1)\n#define C2 (@2)\n#define C3 (@3)",
    "double h[] = {[0] = @0, [1] = @1, [2] = @2, [3] = @3};",
    "@0, @1,\n@2, @3,\n};",
    "\t@0,\t@1,\n\t@2,\t@3",
    "{@0, @1\n @2, @3}",
    # Fortran
    "      REAL*8 H(4)\nC     Daubechies 4\n      DATA (H(I),I=1,4) /@0D0, @1D0,\n     1  @2D0, @3D0/\n      END",
    "real(kind=dp), dimension(4), parameter :: h = [ & ! db2\n & @0_dp, @1_dp, &\n & @2_dp, @3_dp ]",
    "real(8) :: h(0:3) = (/@0_8, @1_8, @2_8, @3_8/)",
    "      PARAMETER (C0=@0,C1=@1,C2=@2,C3=@3)",
    "  @0E+00  @1E+00  @2E+00\n @3E+00",
    " @0 @1 @2@3",
    # Python
    "import numpy as np\nh = np.asarray([@0, @1,\n  @2, @3], dtype=np.float32) / np.sqrt(2)",
    ">>> w.rec_lo\n[@0, @1, @2, @3]",
    "In [3]: h\nOut[3]: \narray([ @0,  @1,\n        @2, @3], dtype=float32)",
    "tensor([[[ @0,  @1,  @2, @3]]], device='cuda:0', dtype=torch.float64,\n       grad_fn=<ViewBackward0>)",
    "Parameter containing:\ntensor([ @0,  @1,  @2, @3], requires_grad=True)",
    "<tf.Tensor: shape=(4,), dtype=float32, numpy=array([ @0,  @1,  @2, @3], dtype=float32)>",
    "[[ @0]\n [ @1]\n [ @2]\n [@3]]",
    "array([[ @0],\n       [ @1],\n       [ @2],\n       [@3]])",
    "[[@0], [@1], [@2], [@3]]",
    "h: list[float] = [Decimal('@0'), mpf('@1'), @2, @3,]",
    "h = np.array([@0, @1, @2, @3], np.float32).reshape(1, 1, -1)",
    "0    @0\n1    @1\n2    @2\n3   @3\nName: h, dtype: float64",
    "          0\n0  @0\n1  @1\n2  @2\n3 @3",
    ",0\n0,@0\n1,@1\n2,@2\n3,@3",
    "{0: @0, 1: @1, 2: @2, 3: @3}",
    "{'name': 'db2', 'taps': [@0, @1, @2, @3]}",
    '{"h": [@0, @1, @2, @3], "order": 2}',
    "[(0, @0), (1, @1), (2, @2), (3, @3)]",
    "taps:\n  - @0\n  - @1\n  - @2\n  - @3",
    # R, Julia and Mathematica
    "> h\n[1]  @0  @1  @2\n[4] @3",
    "## [1]  @0  @1  @2 @3",
    "           [,1]\n[1,]  @0\n[2,]  @1\n[3,]  @2\n[4,] @3",
    "c(h0 = @0, h1 = @1, h2 = @2, h3 = @3)",
    "       h0        h1        h2         h3 \n@0 @1 @2 @3 ",
    '"x"\n"1" @0\n"2" @1\n"3" @2\n"4" @3',
    "julia> h\n4-element Array{Float64,1}:\n  @0\n  @1\n  @2\n @3",
    "1×4 adjoint(::Vector{Float64}) with eltype Float64:\n @0  @1  @2  @3",
    "const h = Float32[@0f0, @1f0, @2f0, @3f0] ./ √2",
    "In[1]:= h (* 4 taps *)\nOut[1]= {@0`7., @1``20, 0.2241\\\n439, @3}",
    "{{0, @0}, {1, @1},\n {2, @2}, {3, @3}}",
    # Markup
    "\\begin{table}[h]\n\\caption{Table 6.1: $N=2$, 0.4829 0.83}\n\\begin{tabular}{|c|r|}\\toprule\n$n$ & $h_n$\\\\\\midrule\n"
    "0 & $\\phantom{-}0.482\\,962\\,9$\\\\[2pt]\n1 & \\num{@1}\\\\ 2 & @2\\\\\n3 & $-$0.1294095\n\\end{tabular}\\end{table}",
    "h = \\frac{1}{\\sqrt{2}}\\begin{bmatrix} @0 & @1 & @2 & @3 \\end{bmatrix}^T",
    "\\begin{align*}\nh_0 &= @0, & h_1 &= @1, \\\\\nh_{2} &= @2, & h_3 &= @3.\n\\end{align*}",
    "| # | `tap` |\n|:-:|--:|\n| 0 | **@0** |\n| 1 | `@1` |\n| 2 | @2 |\n| 3 | @3 |",
    "| k | 0 | 1 | 2 | 3 |\n|---|---|---|---|---|\n| h | @0 | @1 | @2 | @3 |",
    "+---+---+\n| n | h |\n+===+===+\n| 0 | @0 |\n+---+---+\n| 1 | @1 |\n| 2 | @2 |\n| 3 | @3 |\n+---+---+",
    "<table><tr><th>k</th><th>h</th></tr><tr><td>0</td><td>@0</td></tr>\n<tr><td>1</td><td>@1</td></tr>"
    "<tr><td>2</td><td>@2</td></tr><tr><td>3</td><td>&minus;0.1294095</td></tr></table>",
    # Books
    "h₀ = @0, h₁ = @1, h₂ = @2, h₃ = @3",
    "h(0) @0\nh(1) @1\nh(2) @2\nh(3) @3",
    "c3: @3\nc2: @2\nc1: @1\nc0: @0",
    "h0 = @0   h2 = @2\nh1 = @1   h3 = @3",
    "Table 6.1. The filter for N = 2\nn  h(n)\n0  .4829629\n1  .8365163\n2  .2241439\n3 -.1294095\nSum 1.4142136",
    "N  n  h\n2  0  @0\n   1  @1\n   2  @2\n   3 @3",
    "n h n h\n0 @0 2 @2\n1 @1 3 @3",
    "0: @0\n1: @1\n2: @2\n3: @3",
    "0 0.482 962 9\n1 0.836 516 3\n2 0.224 143 9\n3 −0.129 409 5",
    "0·4829629\n0·8365163\n0·2241439\n−0·1294095",
    "4.829629 x 10^{-1}\n8.365163·10⁻¹\n2.241439E -01\n-1.294095(-1)",
    "@0...\n@1...\n@2...\n@3...",
    "lowpass @0\n@1\n@2\n@3",
    "h = @0\n@1\n@2\n@3",
    "Daubechies 4\n@0\n@1\n@2\n@3",
    "db2\nfilter 1  @0 @1 @2 @3",
    "CDF 9 7\n@0 @1 @2 @3",
    "Daubechies (1988), see [1, 2]\n(low-pass, 4 taps)\n@0 @1\n@2 @3",
    "4\n@0 @1 @2 @3",
    "n,0,1,2,3\nh,@0,@1,@2,@3",
    "n = [0 1 2 3];\nh = [@0 @1 @2 @3];",
    "sample;value\n4;@3\n3;@2\n2;@1\n1;@0",
    "0.0e+00 @0\n1.0e+00 @1\n2.0e+00 @2\n3.0e+00 @3",
    "tap,value\n-,-\n0,@0\n1,@1\n2,@2\n3,@3",
    "value,tap\n@0,0\n@1,1\n@2,2\n@3,3",
    "k,h,Q15\n0,@0,15826\n1,@1,27411\n2,@2,7345\n3,@3,-4240",
    '"","V1","V2","V3","V4"\n"1",@0,@1,@2,@3',
    ",0,1,2,3\n0,@0,@1,@2,@3",
    "filter,h0,h1,h2,h3\ndb2,@0,@1,@2,@3",
    "1) @0\n2) @1\n3) @2\n4) @3",
    "[0] @0\n[1] @1\n[2] @2\n[3] @3",
    "Tap 0 @0\nTap 1 @1\nTap 2 @2\nTap 3 @3",
    "h-1 = @0, h0 = @1, h1 = @2 and h2 = @3.",
    "0 @0 @1\n2 @2 @3",
    "0,482 962 9\n0,836 516 3\n0,224 143 9\n-0,129 409 5",
    "(@0,0)\n(@1,0)\n(@2,0)\n(@3,0)",
    " @0\n @1\n @2\n@3\n[torch.FloatTensor of size 4]",
    "\x1b[32mh = [@0 @1 @2 @3]\x1b[0m",
    "k h\n0 @0\n1 @1\n\nk h\n2 @2\n3 @3",
    # Columns that hold no taps
    ",k,h\n0,-1,@0\n1,0,@1\n2,1,@2\n3,2,@3",
    "  k h\n1 0 @0\n2 1 @1\n3 2 @2\n4 3 @3",
    "4×2 DataFrame\n Row │ k h\n     │ Int64 Float64\n 1 │ 0 @0\n 2 │ 1 @1\n 3 │ 2 @2\n 4 │ 3 @3",
    "time,value\n0,@0\n0.001,@1\n0.002,@2\n0.003,@3",
    "wavelet,k,h,source\ndb2,0,@0,a book\ndb2,1,@1,a paper\ndb2,2,@2,mine\ndb2,3,@3,mine",
    "| name | k | h |\n|--|--|--|\n| db2 | 0 | @0 |\n| | 1 | @1 |\n| | 2 | @2 |\n| | 3 | @3 |",
    "N = 2\t0\t@0\n\t1\t@1\n\t2\t@2\n\t3\t@3",
    "0\t@0\n1\t@1\n2\t@2\n3 − 0.1294095",
    "#define\xa0H0\xa0@0\n#define H1 @1\n#define H2 @2\n#define H3 @3",
    "0 @0 1 @1 2 @2 3 @3",
    "0\n1\n2\n3\n@0\n@1\n@2\n@3",
    '[{"k": 0, "h": @0}, {"k": 1, "h": @1}, {"k": 2, "h": @2}, {"k": 3, "h": @3}]',
    '{"h": {"0": @0, "1": @1, "2": @2, "3": @3}}',
    # More wrappings
    "h << @0, @1, @2, @3;",
    "val h = doubleArrayOf(@0, @1, @2, @3)",
    "const h = new Float32Array([@0, @1, @2, @3]);",
    "int16_t h[] = {Q15(@0), Q15(@1), Q15(@2), Q15(@3)};\nint main(void) {\n  run(h);\n  return 0;\n}",
    "h = np.r_[@0, @1, @2, @3]",
    "h := <@0, @1, @2, @3>;",
    "      PARAMETER (C0=@0,C1=@1,\n     *C2=@2,C3=@3)",
    "$length\n[1] 4\n\n$lpf\n[1] @0 @1 @2 @3",
    'In[1]:= WaveletFilterCoefficients[DaubechiesWavelet[2], "PrimalLowpass"]\n\nOut[1]= {{0, @0}, {1, @1}, {2, @2}, {3, @3}}',
    "(-1)4.829629\n(-1)8.365163\n(-1)2.241439\n(-1)-1.294095",
    "h[n] = {@0, @1, @2, @3}, n = 0, …, 3",
    "@0, @1, @2, @3    (2.3)",
]
BANKS = [
    "H =\n\n  Columns 1 through 3\n\n  @0 @1 @2\n  @4 @5 @6\n\n  Column 4\n\n  @3\n  @7",
    "2×4 Matrix{Float64}:\n @0 @1 @2 @3\n @4 @5 @6 @7",
    "double h[2][4] = {{@0, @1, @2, @3},\n {@4, @5, @6, @7}};",
    "[[@0 @4]\n [@1 @5]\n [@2 @6]\n [@3 @7]]",
    "[[@0, @4], [@1, @5], [@2, @6], [@3, @7]]",
    "[@0 @1 @2 @3\n @4 @5 @6 @7]",
    "[@0, @1, @2, @3]\n[@4, @5, @6, @7]",
    "(array([@0, @1, @2, @3]), array([@4, @5, @6, @7]))",
    "h = [@0 @1 @2 @3];\ng = [h(4) -h(3) h(2) -h(1)];",
    ",0,1,2,3\n0,@0,@1,@2,@3\n1,@4,@5,@6,@7",
    ",0,1,2,3\nlow,@0,@1,@2,@3\nhigh,@4,@5,@6,@7",
    "Var1,Var2,Var3,Var4\n@0,@1,@2,@3\n@4,@5,@6,@7",
    "struct('Lo_R', [@0 @1 @2 @3], 'Hi_R', [@4 @5 @6 @7], 'Lo_D', [@3 @2 @1 @0], 'Hi_D', [@7 @6 @5 @4])",
    "rec_lo, rec_hi, dec_lo, dec_hi = [@0,@1,@2,@3], [@4,@5,@6,@7], [@3,@2,@1,@0], [@7,@6,@5,@4]",
    "g = [@4 @5 @6 @7]; h = [@0 @1 @2 @3];",
    "h0 = @0\nh1 = @1\nh2 = @2\nh3 = @3\ng0 = h3\ng1 = -h2\ng2 = h1\ng3 = -h0",
    "h(0) @0 @4\nh(1) @1 @5\nh(2) @2 @6\nh(3) @3 @7",
    "$hpf\n[1] @4 @5 @6 @7\n\n$lpf\n[1] @0 @1 @2 @3",
    "list(lpf = c(@0, @1, @2, @3), hpf = c(@4, @5, @6, @7))",
    "@0\n@1\n@2\n@3\n\n@4\n@5\n@6\n@7",
    "Low-pass\n@0\n@1\n@2\n@3\nHigh-pass\n@4\n@5\n@6\n@7",
    "high,@4,@5,@6,@7\nlow,@0,@1,@2,@3",
    "0,1\n@0,@4\n@1,@5\n@2,@6\n@3,@7",
    "Lo_D =\n @3 @2 @1 @0\nHi_D =\n @7 @6 @5 @4\nLo_R =\n @0 @1 @2 @3\nHi_R =\n @4 @5 @6 @7",
    "[[@3, @2, @1, @0], [@7, @6, @5, @4], [@0, @1, @2, @3], [@4, @5, @6, @7]]",
    "# rec_lo rec_hi dec_lo dec_hi\n@0 @4 @3 @7\n@1 @5 @2 @6\n@2 @6 @1 @5\n@3 @7 @0 @4",
    "Decomposition low-pass,Decomposition high-pass,Reconstruction low-pass,Reconstruction high-pass\n"
    "@3,@7,@0,@4\n@2,@6,@1,@5\n@1,@5,@2,@6\n@0,@4,@3,@7",
    "h0 = [@3 @2 @1 @0];\nf0 = [@0 @1 @2 @3];\nh1 = [@7 @6 @5 @4];\nf1 = [@4 @5 @6 @7];",
    "@3 @2 @1 @0\n@7 @6 @5 @4\n@0 @1 @2 @3\n@4 @5 @6 @7",
    "filter,k,value\nlo,0,@0\nlo,1,@1\nlo,2,@2\nlo,3,@3\nhi,0,@4\nhi,1,@5\nhi,2,@6\nhi,3,@7",
]
OTHERS = [
    ("s = sqrt(3); d = 4*sqrt(2);\nh = [1+s, 3+s, 3-s, 1-s]/d;", [EXACT]),
    ("s2 = sqrt(2)\ns3 = sqrt(3)\nh0 = (1+s3)/s2\nh1 = (3+s3)/s2\nh2 = (3-s3)/s2\nh3 = (1-s3)/s2", [EXACT]),
    ("{1/8 (1 + Sqrt[3]), (3 + Sqrt[3])/(\n 8), 1/8 (3\n - Sqrt[3]), 1/8 (1 - Sqrt[3])}", [EXACT]),
    ("1/8 (1 + Sqrt[3])\n1/8 (3 + Sqrt[3])\n1/8 (3 - Sqrt[3])\n1/8 (1 - Sqrt[3])", [EXACT]),
    ("0 (1 + √3)/8\n1 (3 + √3)/8\n2 (3 - √3)/8\n3 (1 - √3)/8", [EXACT]),
    ("h0 = 1+√3 ≈ 2.732\nh1 = 3+√3 ≈ 4.732\nh2 = 3-√3 ≈ 1.268\nh3 = 1-√3 ≈ -0.732", [EXACT]),
    ("0 & $\\frac{1+\\sqrt{3}}{4\\sqrt{2}}$ \\\\\n1 & $\\frac{3+\\sqrt3}{4 \\sqrt{2}}$ \\\\\n"
     "2 & $\\frac{3 - \\sqrt{3}}{4\\sqrt{2}}$ \\\\\n3 & $\\frac{1-\\sqrt{3}}{4\\sqrt{2}}$", [EXACT]),
    ("{(1.0+sqrtf(3.0f))*M_SQRT1_2, (3+std::sqrt(3))/M_SQRT2, (3-sqrt(3))/sqrt(2), (1-sqrt(3))*pow(2,-0.5)}", [EXACT]),
    ("[Fraction(1, 4), Rational(1, 2), S(1)/4]", [HAT]),
    ("[sin(pi/6)^2 cos(pi/3) exp(2*i*pi)/4]", [HAT]),
    ("a = 1; b = 2;\nh = [a b a];", [HAT]),
    ("h(-1) = h(1) = 1/4, h(0) = 1/2", [HAT]),
    ("h_{0} = 1/2, h_{\\pm 1} = 1/4", [HAT]),
    ("a = \\{\\frac14, \\frac12, \\frac14\\}_{[-1,1]}", [HAT]),
    ("H(z) = [1 2 1]/4", [HAT]),
    ("(1 2 1)/4", [HAT]),
    ("[0,25; 0,5; 0,25]", [HAT]),
    ("c(1L, 2L, 1L)", [HAT]),
    ("      DATA H /1.0, 2*3.0, 1.0/", [[1, 3, 3, 1]]),
    ("H( 1) = 1 = H( 4)\nH( 2) = 3 = H( 3)", [[1, 3, 3, 1]]),
    ("1/2 - 1/4\n1/4 + 1/4\n1/8 + 1/8", [HAT]),
    ("sum = 1\n1 1 1", [[1, 1, 1]]),
    ("15826 27411 7345 -4240 >> 15", [Q15]),
    ("3DD2\n6B13\n1CB1\nEF70", [Q15]),
    ("{0x1p-2, 0x1.0p-1, 0x1p-2f}", [HAT]),
    ("0.25+0.1i\n0.5-0.2\n0.25+0.1i", [[COMPLEX[0], "0.3", COMPLEX[0]]]),
    ("[cosd(60), 1, cis(0)*cospi(1/3)]", [HAT]),
    ("1 3\n3 1", [[1, 3, 3, 1]]),
    ("1, 3, 3, 1 / 8", [[1, 3, 3, 1]]),
    ("1, 2, 3 / 2, 1 / 2", [[2, 4, 3, 1]]),
    ("[0.5 - 0.25, 0.5, 0.25]", [HAT]),
    ("List[Rational[1, 4], Rational[1, 2], Complex[0.25, 0]]", [HAT]),
    ("h = [1, 2, 1] .// 4", [HAT]),
    ("torch.FloatTensor([1, 2, 1]).cuda()", [HAT]),
    ("⅛ ⅜ ⅜ ⅛", [[1, 3, 3, 1]]),
    ("h0 = 0,25\nh1 = 0,5\nh2 = 0,25", [HAT]),
    ("h(0), h(3) = 0.125\nh(1), h(2) = 0.375", [[1, 3, 3, 1]]),
    ("0 6/8\n1/-1 2/8\n2 and -2 -1/8", [DUAL]),
    ("tap,value\n0,1\n1,1", [[1, 1]]),
    ("1 1\n-1 1\n1 1\n1 -1", [[1, 1], [1, -1]]),
    ("0.2352 -0.0955\n0.5706 -0.0604\n0.3252 0.0249", [[2352, 5706, 3252, -955, -604, 249]]),
    ("\\left[\\begin{array}{ccc} {1 \\over 4} & \\nicefrac{1}{2} & \\frac14 \\end{array}\\right] \\tag{3}", [HAT]),
    ("N[{Sin[\\[Pi]/6], 1, 1/2}/2, 20]", [HAT]),
    ("case (a)\n 2'd0: c = 16'h3DD2;\n 2'd1: c = 16'h6B13;\n 2'd2: c = 16'h1CB1;\n 2'd3: c = 16'hEF70;\nendcase", [Q15]),
    ("std::complex<double> h[3] = {{0.25, 0.1}, {0.5, -0.2}, {0.25, 0.1}};", [COMPLEX]),
    ("complex(8) :: h(3) = (/ (0.25d0, 0.1d0), (0.5d0, -0.2d0), (0.25d0, 0.1d0) /)", [COMPLEX]),
    ("int16_t h[4] = {15826, 27411, 7345, -4240}; // Q15\n#define SHIFT 15", [Q15]),
    ("shift = 15\n15826\n27411\n7345\n-4240", [Q15]),
    ("15826, // 0\n27411, // 1\n7345, // 2\n-4240 // 3", [Q15]),
    ("np.array([15_826, 27_411, 7_345, -4_240]) / (1 << 15)", [Q15]),
    ("const short h[] = {0x3DD2, 0x6B13, 0x1CB1, (short)0xEF70};", [Q15]),
    ("type t is array (0 to 3) of signed(15 downto 0); -- 4 taps\nconstant H : t := (\n 0 => to_signed(15826, 16),"
     " 1 => to_signed(27411, 16),\n 2 => to_signed(7345, 16), 3 => to_signed(-4240, 16), others => (others => '0'));", [Q15]),
    ('constant H : t(0 to 3) := (x"3DD2", x"6B13", -- two\n x"1CB1", x"EF70");', [Q15]),
    ("localparam signed [15:0] H [0:3] = '{16'sd15826, 16'h6B13, 16'sd7345, -16'sd4240};", [Q15]),
    ("assign h[0] = 16'sd15826;\nassign h[1] = 16'sd27411;\nassign h[2] = 16'sd7345;\nassign h[3] = 16'hEF70;", [Q15]),
    ("; 4 taps, 16 bits\nRadix = 16;\nCoefficient_Width = 18;\nCoefData = 03dd2,\n06b13, 01cb1,\n3ef70;", [Q15]),
    ("memory_initialization_radix=2;\nmemory_initialization_vector=\n1111 0010 0110 0010 1111;", [DUAL]),
    ("[0.25+0.1j 0.5 -0.2j 0.25+0.1j]", [COMPLEX]),
    ("[(0.25+0.1j), (0.5-0.2j), complex(0.25, 0.1)]", [COMPLEX]),
    ("3-element Vector{ComplexF64}:\n 0.25 + 0.1im\n 0.5 - 0.2im\n 0.25 + 0.1im", [COMPLEX]),
    ("k  Re  Im\n0 0.25 0.1\n1 0.5 -0.2\n2 0.25 0.1", [COMPLEX]),
    ("(/ (0.1, 0.1), (0.4, -0.1), (0.4, -0.1), (0.1, 0.1) /)", [["1+i", "4-i", "4-i", "1+i"]]),
    ("n  0  ±1  ±2\nh  1/2  1/4\nh~  3/4  1/4  -1/8", [HAT, DUAL]),
    ("n      h     h~\n0      1/2   3/4\n1, -1  1/4   1/4\n2, -2        -1/8", [HAT, DUAL]),
    ("k synthesis low analysis low\n0 1 3/4\n± 1 1/2 1/4\n± 2 -1/8", [HAT, DUAL]),
    ("k\th\th~\n-2\t–\t-1/8\n-1\t1/4\t1/4\n0\t1/2\t3/4\n1\t1/4\t1/4\n2\t–\t-1/8", [HAT, DUAL]),
    ('k,h\n"0,1",3/8\n"-1,2",1/8', [[1, 3, 3, 1]]),
    ("k low high\n0 1/2 0\n±1 1/4 ±1/4", [HAT, [-1, 0, 1]]),
    ("  Analysis   Synthesis\nk Low High Low High\n0 6 2 2 6\n±1 2 -1 1 -2\n±2 -1 0 0 -1", LEGALL),
    ("Analysis filters\ni Lowpass Highpass\n0 6/8 1\n±1 2/8 -1/2\n±2 -1/8\n"
     "Synthesis filters\ni Lowpass Highpass\n0 1 6/8\n±1 1/2 -2/8\n±2      -1/8", LEGALL),
    ("H0 = [-1 2 6 2 -1]/8;\nH1 = [1 -2 1]/2;\nG0 = [1 2 1]/2;\nG1 = [1 2 -6 2 1]/8;", LEGALL),
]  # fmt: skip
REFUSED = [
    ("array([@0, @1, @2, ..., @1, @2, @3])", "left out"),
    ("40-element Vector{Float64}:\n @0\n ⋮\n @3", "left out"),
    ("5-element Vector{Float64}:\n @0\n @1\n @2\n @3", "5 numbers are announced"),
    ("Columns 1 through 2\n@0 @1\nColumns 5 through 6\n@2 @3", "column 5 follows column 2"),
    ("[1] @0 @1\n[5] @2 @3", "some are missing"),
    ("h = fliplr([@0 @1 @2 @3]);", "more than a list"),
    ("h = [@0, @1, @2, @3][::-1]", "more than a list"),
    ("h = [@0 @1 @2 @3] + 1;", "more than a list"),
    ("h = [@0 @1 @2 @3];\nh = fliplr(h);", "changes a list"),
    ("h = [@0 @1 @2 @3];\nh(2) = 0.8;", "changes a list"),
    ("h = [@0 @1 @2 @3];\nh = [1 2 1];", "twice"),
    ("m <- matrix(c(@0, @1, @2, @3), nrow = 2)", "not understood|beside a list"),
    ("db2 = [@0 @1 @2 @3];\nhat = [1 2 1];", "all low-pass"),
    ("x = [5 1 2 7 3 9];\nh = [@0 @1 @2 @3];", "neither a low-pass"),
    ("h0 = @0\nh1 = @1\nh3 = @3", "tap 2 of 'h' is missing"),
    ("h0 = @0\nh1 = @1\nh2 = @2\nh3 = -O.129", "not a number"),
    ("a = @0\nb = @1", "give named taps an index"),
    ("tap,value\n0,@0\n1,@1\n3,@2\n4,@3", "steps of 1"),
    ("N = 1 0 0.7071\n1 0.7071\nN = 2 0 @0\n1 @1\n2 @2\n3 @3", "all low-pass"),
    ("O.4829629\n@1\n@2\n@3", "taps among words"),
    ("@0\n@1\n@2\nabc", "line 4"),
    ("@0\n@1\n@2\nlast @3", "one more tap"),
    ("about 0.45\n@1\n@2\n@3", "may be a heading"),
    ("[@0 @1 @2 - 0.1294]", "one tap or two"),
    ("@0,@1,@2@3", "one tap or several"),
    ("0.4830(2)\n0.8365(1)", "exponent, an error or a factor"),
    ('h\n"15,826"\n"7,345"\n865', "thousands"),
    ("0.25\n2024-01-04\n0.25", "date"),
    ("0x3EF746EA\n0xBE0483EE", "bits of a float"),
    ("0x03DD2\n0x3EF70", "depends on its width"),
    ("0.3 0.5 0.9\n0.1 0.7 -0.4", "do not tell which"),
    ("1, 3, 3, 1/8", "one tap or all"),
    ("[@0, @1, @2 - 0.1294]", "one tap or several"),
    ("4.8296-1\n8.3652-1\n2.2414-1\n-1.2941-1", "one tap or several"),
    ("n h\n0 0.75\n1 0.25\n2 -0.125", "half of a symmetric"),
    ("@0\n@1\n195\n@2\n@3", "195 stands among decimals"),
    ("15826\n27411\n7345\n61296", "may be -4240"),
    ("a = [@0 @1 @2 @3];\nb = [0.3327 0.8069 0.4599 -0.1350 -0.0854 0.0352];", "all low-pass"),
    ("h = [@0 @1 @2 @3];\nx = [1 2 3 4];", "neither a low-pass"),
    ("h = [1, 3, 3]\nh.append(1)", "changes a list"),
    ("1/8 * -1, 2, 6, 2, -1", "one tap or all"),
    ("@0\n@1²\n@2\n@3", "footnote"),
    ("h = [0.25] * 4", "repeat a tap"),
    ("{@0, @1,\n#if 0\n0.3,\n#endif\n@2, @3}", "#if"),
    ("@0,pos\n@1,pos\n@2,pos\n0.1294,neg", "pos"),
    ("@0 h1 = @1\nh2 = @2\nh3 = @3", "taps among words"),
    ("double h[@0] = {@1, @2, @3};", "has no place among the taps"),
    ("h = np.array([1, 1, 1, -1]).reshape(2, 2)", "more than a list"),
    ("n/a\n@1\n@2\n@3", "line 1: n/a"),
    ("tap,value\n0,\n1,\n2,", "'value' is empty"),
    ("h = [@0 @1\n@2", "never closed"),
]


def filled(text):
    return re.sub(r"@(\d)", lambda found: TAPS[int(found[1])], text)


def shape(value):
    """A filter without its scale and its shift."""
    return value.shift(-value.low) / value[value.low]


@pytest.mark.parametrize(
    ("text", "filters"), [(text, [LOW]) for text in DB2] + [(text, [LOW, HIGH]) for text in BANKS] + OTHERS
)
def test_forms_are_read_right(text, filters):
    for form in (filled(text), filled(text).replace("\n", " \r\n") + "\r\n")[: 1 if "\\\n" in text else 2]:
        bank = load(form)
        assert [shape(f) for f in (*bank.primal, *(bank.dual or ()))] == [shape(Laurent(taps)) for taps in filters]


def test_a_cosine_modulated_bank_is_exact():
    rows = [[f"sin(({n}+1/2)*pi/8)*cos(({n}+5/2)*({k}+1/2)*pi/4)" for n in range(8)] for k in range(4)]
    certificate = verify("H = sqrt(2/4)*[" + ";\n".join(map(" ".join, rows)) + "];", dilation=4)
    assert certificate.perfect_reconstruction and certificate.tier == "exact"


@pytest.mark.parametrize(("text", "reason"), REFUSED)
def test_what_has_no_one_reading_is_refused_with_its_cause(text, reason):
    with pytest.raises(InputError, match=reason):
        load(filled(text))


@pytest.mark.parametrize("text", [text for text in DB2[::5] + BANKS[::10] if "@" in text])
def test_no_decimal_is_lost_in_silence(text):
    """One more, put before any tap, is a tap, has a note or is refused."""
    places = [tap.start() for tap in re.finditer(r"@\d", text)]
    assert places
    for place in places:
        try:
            bank = load(filled(f"{text[:place]}0.3141593 {text[place:]}"))
        except InputError:
            continue
        numerals = [str(value) for typed in bank.table.lists for value in typed.values]
        assert any("0.3141593" in words for words in (*numerals, *bank.notes))
