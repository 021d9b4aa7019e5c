"""Spellings whose value depends on the language, readings that are refused for want of evidence, and our own output."""

import sys

import pytest

from exactwave import InputError, Laurent, complete, family, load, show, to_numpy, verify

HAT, SPLINE, HAAR = [1, 2, 1], [1, 3, 3, 1], [[1, 1], [1, -1]]


def shape(value):
    return value.shift(-value.low) / value[value.low]


@pytest.mark.parametrize(
    ("suffix", "text", "filters"),
    [
        ("", "int h[] = {-001, 002, 006, 002, -001}, n = 010;", [[-1, 2, 6, 2, -1]]),
        ("", "int h[] = {010, 020, 010};", [HAT]),
        ("", "#define Q 8\nint h[] = {1<<Q-2, 1<<Q-1, 1<<Q-2};", [HAT]),
        ("", "#define A 1+1\nint h[] = {A*2, 6, 3};", [HAT]),
        ("", "#define FIX(x) ((short)((x)*15))\nshort h[] = {FIX(0.25), FIX(0.5), FIX(0.25)};", [[3, 7, 3]]),
        ("", "int h[] = {15/4, 15/2, 15/4};", [[3, 7, 3]]),
        ("", "int32_t h[] = {0x4000, 0x8000, 0x4000};", [HAT]),
        ("", "uint8_t h[] = {0x40, 0x80, 0x40};", [HAT]),
        ("", "float h[] = {0.5f-0.25f, 1.5f-1, 0.25f};", [HAT]),
        ("", "double h[2][2] = {1, 1, 1, -1};", HAAR),
        ("", "#if 0\ndouble h[] = {1, 1};\n#else\ndouble h[] = {1, 2, 1};\n#endif", [HAT]),
        ("", 'const char *s = "a // {1, 1}"; float state[3] = {0}; double h[] = {1, 2, 1}; // , 5', [HAT]),
        ("", "double h[3] = {0};\nh[0] = 1; h[1] = 2; h[2] = 1;", [HAT]),
        ("", "const double lo[] = {1, 1};\nconst double hi[] = {lo[1], -lo[0]};", HAAR),
        ("", "struct bank b = {.lo = {1, 1}, .hi = {1, -1}};", HAAR),
        ("", "      REAL A(2), B(2)\n      DATA A, B /3 * 1.0, -1.0/", HAAR),
        ("", "      DATA H(1)/1./, H(2)/2./\n      DATA H(3)/1./", [HAT]),
        ("", "integer :: h(3)\nh = [15, 30, 15]/4", [[3, 7, 3]]),
        ("", "h = [1+i 2 1-i]';", [["1-i", 2, "1+i"]]),
        ("", "h = [1+i 2 1-i].';", [["1+i", 2, "1-i"]]),
        ("", "h = [1 0 i 1]", [[1, 0, "i", 1]]),
        ("", "i = 2; h = [1 i 1];", [HAT]),
        ("", "typedef double row[2];\nrow h[2] = {1, 1, 1, -1};", HAAR),
        ("", "      IMPLICIT REAL (A-H, K)\n      PARAMETER (K = 2.5)\n      H = (/ 1.25, K, 1.25 /)", [HAT]),
        ("", "real :: h(3) = [256., 2.**3**2, 256.]", [HAT]),
        ("", "h = fi([0.26 0.51 0.26], 1, 4, 2);", [HAT]),
        ("", "h = fi([0.26 0.51 0.26], 1, 4);", [HAT]),
        ("", "h = fi([0.4829629 0.8365163 0.2241439 -0.1294095], 1, 16, 15);", [[15826, 27411, 7345, -4240]]),
        ("", "(/ 1.5, 3., 1.5 /)", [HAT]),
        ("", "c = [1 2 1]; d = c(end:-1:1).*(-1).^(0:2);", [HAT]),
        ("", r"$h = [\frac14, \frac 12, \frac1{4}]$", [HAT]),
        ("", "lo = (/ 0.25, 0.5, 0.25 /)", [HAT]),
        ("", "h = [[1 3], [3 1]];", [SPLINE]),
        ("", "h = [[1, 3]; [3, 1]]", [SPLINE]),
        ("", "p = [1 2 1]; P = fft(p, 64);", [HAT]),
        ("", "a = [1 3]; b = [3 1]; h = [a b];", [SPLINE]),
        ("m", "h = round([0.25 0.5 0.25]*15);", [HAT]),
        ("", "h = [1 2 1]; disp('\\alpha & 2') % $h_k$", [HAT]),
        ("", "h = 2*[1, 2, 1]/8", [HAT]),
        ("", "['0.25', '0.5', '0.25']", [HAT]),
        ("py", "h = 3*[0.5]", [[1, 1, 1]]),
        ("py", "a = 7 % 4\nh = [1, a] + [15 // 4, 1]", [SPLINE]),
        ("jl", "h = [1<<2+1, #= 7, =# 10, 10/2sqrt(1)]", [HAT]),
        ("jl", "h = Rational{Int}[1//4, 1//2, 1//4]", [HAT]),
        ("R", "c(1, 2, 1)/4 -> h", [HAT]),
        ("", "h = {1, 2, 1}/4 // N", [HAT]),
        ("", "type t is array (2 downto 0) of integer;\nconstant H : t := (1, 4, 3);", [[3, 4, 1]]),
        ("", "wire [7:0] h [0:2] = '{8'd64, 8'd128, 8'd64};", [HAT]),
        ("", ";radix=16;\nradix=10; not 16\ncoefdata=015,30,15;", [HAT]),
        ("", "k;lo;remark;hi\n0;1;# 1;1\n1;1;% 2;-1", HAAR),
        ("", "h(-1) = 1\nh(0) = 2\nh(1) = 1\nht(0) = 1", [HAT, [1]]),
        ("", "[[1, 2, 1], [-1, 2, -1], [sqrt(2), 0, -sqrt(2)]]/4", [HAT, [1, -2, 1], [1, 0, -1]]),
        ("", "class A { A() {\n h = new double[3];\n h[0] = 1.; h[1] = 2.; h[2] = 1.;\n} }", [HAT]),
        ("", "h = [1 2 1];\nx = randn(1, 9); y = conv(x, h);", [HAT]),
        ("", "h = np.array([1, 2, 1])\nfig = plt.figure(figsize=(8, 4))", [HAT]),
        ("", "case (k)\n0: c = 1;\n1: c = 2;\n2: c = 1;\ndefault: c = 0;\nendcase", [HAT]),
        ("", "3-element Vector{Rational{Int64}}:\n 1//4\n 1//2\n 1//4", [HAT]),
        ("", "      REAL H(4)\n      DATA (H(I),I=1,2) /1., 3./, (H(I),I=4,3,-1) /1., 3./", [SPLINE]),
        ("", "      DATA (H(I),I=1,N) /1., 2., 1./", [HAT]),
        ("", "      REAL H(2,2)\n      DATA (H(I,1),I=1,2) /1., 1./\n      DATA (H(I,2),I=1,2) /1., -1./", HAAR),
        ("", "h_{0} = 1, h_{1} = 2 h_{0}, h_{2} = e^{2 \\pi i}", [HAT]),
        ("", "h = np.array([1, 2, 1])\nh /= h.sum()", [HAT]),
        ("", "h[0] = 1; h[1] = 2; h[2] = 1;\nh = h/4", [HAT]),
        ("", "H[0] = [1, 1]\nH[1] = [1, -1]", HAAR),
        ("", "lo = [1, 1]; hi = [1, -1]\nbank = [lo, hi]", HAAR),
        ("", "{'rec': {'lo': [1, 1], 'hi': [1, -1]}}", HAAR),
        ("", "0.25 + 0.5 i\n0.5 + 1 i\n0.25 + 0.5 i", [HAT]),
        ("", "0,lo,0.5\n1,lo,0.5\n0,hi,0.5\n1,hi,-0.5", HAAR),
        ("", "1, 2, 1\n\nSource: a book, 1992, p. 195", [HAT]),
        ("", "taps 1, 4, 6, 4, 1", [[1, 4, 6, 4, 1]]),
        ("", "dw -1, 2, 6, 2, -1", [[-1, 2, 6, 2, -1]]),
        ("", "filter 1,1,1\nfilter 2,1,-1", HAAR),
        ("", "Spline 3 (1988)\n1\n2\n1", [HAT]),
        ("", "0 -> 1\n1 -> 2\n2 -> 1", [HAT]),
        ("", "h0 = 2\nh±1 = 1", [HAT]),
        ("", "h3,h2,h1,h0\n1,3,4,2", [[2, 4, 3, 1]]),
        ("", "k,im,re\n0,0,1\n1,1,2\n2,0,1", [[1, "2+i", 1]]),
        ("", "k,dec,hex\n0,1,0x01\n1,2,0x02\n2,1,0x01", [HAT]),
        ("", "k,h,error\n0,1,1e-9\n1,2,-1e-9\n2,1,0", [HAT]),
        ("", "k  h  error\n0  1  1e-9\n1  2  -1e-9\n2  1  0", [HAT]),
        ("", "k,h\n0,1,,sum,4\n1,2\n2,1", [HAT]),
        ("", "-1,0,9,16,9\n0,-1", [[-1, 0, 9, 16, 9, 0, -1]]),
        ("", "k,lo,remark,hi\n0,1,# a,1\n1,1,// b,-1", HAAR),
        ("", "1,% a,1\n1,% b,-1", HAAR),
        ("", "[2, 1]", [[2, 1]]),
        ("c", "double h[] = {0x4000, 0x8000, 0x4000};", [HAT]),
        ("c", 'char *s = "{1, -1}", *t = "1 -1";\nint h[] = {1, 2, 1};', [HAT]),
        ("m", "f = {[1 1], [1 -1]};", HAAR),
        ("m", "h(1,1) = 1; h(2,1) = 2; h(3,1) = 1;", [HAT]),
        ("m", "h = [1 ... 1st\n 2 1];", [HAT]),
        ("", "i = 2; h = [1 i+1i 1];", [[1, "2+i", 1]]),
        ("c", "typedef short tap;\ntap h[] = {1.2, 2.9, 1.2};", [HAT]),
        ("c", "#define A 1\n#undef A\n#define A 2\nint h[] = {1, A, 1};", [HAT]),
        ("c", "// old \\\nint g[] = {1, -1};\nint h[] = {1, 2, 1};", [HAT]),
        ("c", "static const TYPE CAT(hat_, TYPE)[3] = {1, 2, 1};", [HAT]),
        ("", "float h[3] = float[3](1.0, 2.0, 1.0);", [HAT]),
        ("", "Eigen::VectorXd h(3);\nh << 1, 2, 1;", [HAT]),
        ("cpp", 'arma::vec h = "1 2 1";', [HAT]),
        ("f", "      DATA H/1.,2.,1./\n      DO 10 I=1,3\n   10 CONTINUE", [HAT]),
        ("py", "h = np.array([1, 3]).tolist()*2", [[1, 3, 1, 3]]),
        ("py", "h = torch.tensor([1.5, 2.5, 1.5]).to(torch.long)", [HAT]),
        ("py", "h = np.array([3, 5, 3])\nh >>= 1", [HAT]),
        ("py", 'def f():\n    r"""Taps 1, 1\n    """\n    return [1, 2, 1]', [HAT]),
        ("py", "h = np.array([1, 2, 1])\ng = h[::-1].copy()\ng[1::2] *= -1\nassert abs(h.sum() - 4) < 1e-9", [HAT]),
        ("", "h = [1, 2, 1]\nn = len(h) // 2", [HAT]),
        ("", "h = array('d', [1, 2, 1])", [HAT]),
        ("", "h = Array(1, 2, 1)", [HAT]),
        ("", "(define h '(1 2 1))", [HAT]),
        ("R", "c <- 2\ng <- c(1, c, 1)\nh <- qmf(g)", [HAT]),
    ],
)
def test_the_language_is_followed(suffix, text, filters, tmp_path):
    (path := tmp_path / f"taps.{suffix}").write_text(text)
    bank = load(path)
    assert [shape(f) for f in (*bank.primal, *(bank.dual or ()))] == [shape(Laurent(taps)) for taps in filters]


def test_a_list_keeps_the_scale_that_its_program_gives_it():
    assert verify("a = [1 1]; h = a/norm(a); g = [1 -1]/sqrt(2);").kind == "orthogonal"
    assert load("rec_lo = [1 1]; dec_lo = rec_lo; rec_hi = [1 -1]; dec_hi = -rec_hi;") == family("haar")


def test_a_half_among_the_decimals_of_c_is_read_with_a_warning():
    bank = load("double h[] = {0.25, 1/2, 0.25};")
    assert bank.lowpass == Laurent(HAT) / 4 and "makes it 0" in bank.notes[0]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("{010, 020, 010}", "octal in C"),
        ("h = 2*[1, 2, 1]", "repeat a tap"),
        ("a = 1\ng = [1, 1]\nh = 2*[a, a]", "repeat a tap"),
        ("h = [1<<2+1, 10, 5]", "languages differ"),
        ("h = [2^3^2, 1]", "languages differ"),
        ("h = [15//4, 15//2, 15//4]", "truncates 15/4"),
        ("double h[] = {9/4, 9/2, 9/4};", "truncates 9/4"),
        ("int h[] = {2^3, 16, 8};", "no power"),
        ("int h[] = {(int)(0.29*100), 58, 29};", "depends on the machine"),
        ("int8_t h[] = {100, 200, 100};", "does not fit"),
        ("a = 7 % 4\nh = [1, a, a, 1]", "a comment or an operation"),
        ("h = {1, 4, 3} // Reverse", "a comment or an operation"),
        ("a = 1;\nh = [a, a -2, a]", "one tap or two"),
        ("let h = [0.25; 4];", "a ; in a list"),
        ("0x40 0x80 0x40", "may be negative"),
        ("h = int16([1 2 1])/4;", "rounds and saturates"),
        ("a = 1; for k = 1:2, a = a*2; end\nh = [a 8 a];", "changed in a loop"),
        ("double h[] = {1, 2, 1};\nfor (i = 0; i < 3; i += 2) h[i] *= -1;", "changes a list"),
        ("std::vector<double> h{1, 4, 3};\nstd::reverse(h.begin(), h.end());", "changes a list"),
        ("h = ones(1, 4);\nh(2) = 3; h(3) = 3;", "changes a list"),
        ("h = np.zeros(3)\nh[0] = 1; h[1] = 2; h[-1] = 1", "changes a list"),
        ("a = [1 2 1];\nb = conv(a, a);", "computes a filter"),
        ("-1\n\n9\n16\n9\n\n-1", "empty cell"),
        ('h\n-1\n""\n9\n9\n""\n-1', "empty cell"),
        ("{0.75, 0.25, -0.125}", "half of a symmetric"),
        ("[45, -7, -9, 3]", "half of a symmetric"),
        ("lo = [6 2 -1]; hi = [2 -1];", "half of a symmetric"),
        ("page 3\n0.9\n0.1\n0.2", "no low-pass filter"),
        ("[[1,2,1],[2,4,2],[1,2,1]]/16", "two variables"),
        ("0 1 0\n1 4 1\n0 1 0", "two variables"),
        ("[1 1 0; 1 2 1; 0 1 1]/8", "two variables"),
        ("h = [1, 2, 1]\nx = h.pop()", "changes a list"),
        ("h = np.array([1, 2, 1])\nh **= 2", "changes a list"),
        ("h = np.array([1, 2, 1])\nnp.square(h, out=h)", "changes a list"),
        ("h = [1 2 1]; eval('h(2) = 5;');", "changes a list"),
        ("double h[] = {1, 2, 1};\n*(h + 1) = 5;", "changes a list"),
        ("h = np.zeros(2, dtype=int)\nh[0] = 1.5\nh[1] = 1.5", "changes a list"),
        ("a = 5\na %= 3\nh = [1, a, 1]", "a comment or an operation"),
        ("a = 1; a++; h = [a 2 a];", "changed there"),
        ("a = 2\nfor a in range(4):\n    pass\nh = [1, a, 1]", "changed there"),
        ("p = [1, 3]\nw = p + p[::-1]", "computes a filter"),
        ("h = [[1; 3]; [3; 1]];", "on top of each other"),
        ("let h = [1, 7/2, 1];", "truncates 7/2"),
        ("var h = []int{1<<2+1, 10, 5}", "languages differ"),
        ("char h[] = {'1', '2', '1'};", "a character"),
        ("#if 0\n#if X\n#endif\nint g[] = {1, -1};\n#endif\nint h[] = {1, 1};", "another #if"),
        ("std::array<std::array<double,2>,2> h = {1, 1, 1, -1};", "put each row in brackets"),
        ("constant C : t := (to_signed(200, 8), to_signed(200, 8));", "does not fit"),
        ("DATA_RADIX=HEX;\nCONTENT BEGIN\n0 : 08;\n1 : 10;\n2 : 08;\nEND;", "give the taps in decimal"),
        ("$h = (1\\frac{1}{2}, 3, 1\\frac{1}{2})$", "mixed number"),
        ("0,25, 0,50, 0,25", "a decimal or two taps"),
        ("k,num,den\n-1,1,4\n0,1,2\n1,1,4", "a part of each tap"),
        ("k,h,cumsum\n0,1,1\n1,2,3\n2,1,4", "neither a low-pass nor a high-pass"),
        ("import math\na = 2\na ^= 3\nh = [2, a, 2]", "not known"),
        ("0.25\n0.5\n0.25\n----\n1.0", "the sum of the others"),
        ("[0.5 0.25]", "half of a symmetric"),
        ("[3 1]/8", "half of a symmetric"),
        ("lo,% of sum,hi\n0.5,50,0.5\n0.5,50,-0.5", "all low-pass"),
        ("13/7", "no pair is known"),
        ("\\frac" * 2000, "nested too deeply"),
    ],
    ids=lambda value: value[:40],
)
def test_a_guess_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        load(text)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("p = [1 2 1]; q = p.^2;", "computes a filter"),
        ("p = [1 2 1]; q = upsample(p, 2);", "computes a filter"),
        ("n = 3.9\nh = (/ 1., n*1., 1. /)", "declare it REAL"),
        ("      IMPLICIT INTEGER (A-Z)\n      DIMENSION H(2)\n      H(1) = 1.2\n      H(2) = 1.2", "declare it REAL"),
        ("import math\nh = {1, 2, 1}", "set in Python"),
        ("h = {1, 2 3, 1}", "may be a product"),
        ("h = [1, 3\n  -1, 1]", "carry a sum on"),
        ("x = 2\nh = [1, 2^2x, 1]", r"a\^bc may mean"),
        ("h = fi([1 2 1], 1, 4, 2);", "does not fit"),
        ("double h[2*3] = {1, 2, 1, 1, -2, 1};", "several filters"),
    ],
)
def test_what_a_language_may_change_in_silence_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        load(text)


def test_what_is_no_filter_is_read_if_nothing_was_guessed():
    assert load("[0.9, 0.1, 0.2]").lowpass == Laurent([9, 1, 2]) / 12
    assert verify("Table 3\n0.4830\n0.8365\n0.2241\n0.1294").diagnosis  # a lost sign is a typo, and no misreading


@pytest.mark.parametrize(
    "text", ["int h[3][3] = {1,2,1, 2,4,2, 1,2,1};", "h = [1 2 1; 2 4 2; 1 2 1]'/16; % hat", "1,2,1\n2,4,2\n1,2,1"]
)
def test_a_grid_stays_whole_under_a_dilation_matrix(text):
    assert load(text, dilation="[[2,0],[0,2]]") == load("(1 + z1)^2*(1 + z2)^2")


@pytest.mark.parametrize(
    ("lengths", "name"),
    [("9/7", "cdf97"), ("5/3", "cdf53"), ("2/6", "rbio1.3"), ("2/10", "rbio1.5"), ("9/3", "bior2.4")],
)
def test_lengths_name_a_pair(lengths, name):
    bank = load(lengths)
    assert bank == family(name) and f"{bank.dual[0].span + 1}/{bank.lowpass.span + 1}" == lengths


def test_arrays_are_paired_by_their_numbers():
    arrays = {"h1": "[-1 3 3 -1]/4", "g2": "[1 3 -3 -1]/4", "h2": "[1 3 3 1]/8", "g1": "[-1 3 -3 1]/8"}
    assert verify("\n".join(f"{name} = {taps}" for name, taps in arrays.items())).perfect_reconstruction


@pytest.mark.parametrize("format", ["text", "json", "latex", "c"])
def test_what_show_prints_reads_back(format):
    theta = load({"primal": ["(1+z)^2/4", "(1-z)^2/4"], "theta": "(8 - z - 1/z)/6", "name": "dual low"})
    names = ("db2", "bior2.2", "db2-d3", "ghm", "cdb3", "cdf53-quincunx")
    for bank in (*map(family, names), theta, load("[1, 1, 1]", dilation=3), complete("[1, 2, 1]")):
        again = load(show(bank, format))
        ours, theirs = ([*x.primal, *(x.dual or ())] for x in (bank, again))
        assert again.dilation == bank.dilation and len(ours) == len(theirs) and (again.theta == 1) == (bank.theta == 1)
        for filter, read in zip(ours, theirs):
            assert to_numpy(read) == pytest.approx(to_numpy(filter))
        assert format == "c" or again == bank


def test_closed_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="closed"):
        load("-")
