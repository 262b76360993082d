"""The single-diode model: I = Iph − I₀ (exp((V + I Rs)/a) − 1) − (V + I Rs)/Rsh."""
