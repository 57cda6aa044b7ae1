<?xml version="1.0" encoding="UTF-8"?>
<!-- A synthetic network: two aircraft stations in one group, and two groups out of scope. -->
<filings>
  <notice ntc_id="3" sat_name="SYNTH-PACIFIC" adm="XYZ" long_nom="176" ntc_type="G"
      srv_lat_min="-40" srv_lat_max="45" srv_lon_min="140" srv_lon_max="-150">
    <grp grp_id="301" beam_name="PACR" emi_rcp="R" bdwdth="500000">
      <assgn freq_mhz="28750"/>
      <assgn freq_mhz="29250"/>
      <e_as_stn stn_name="TAIL" stn_cls="UO" gain="36" pattern="A-25*LOG(FI)" coefa="32"/>
      <e_as_stn stn_name="FUSELAGE" stn_cls="UO" gain="42" pattern="AP8"/>
      <emiss seq_no="1" design_emi="25M0G7W--" pwr_ds_min="-70" pwr_ds_max="-58"/>
      <emiss seq_no="2" design_emi="100MG7W--" pwr_ds_min="-64.5" pwr_ds_max="-56"/>
    </grp>
    <grp grp_id="302" beam_name="PACR" emi_rcp="R" bdwdth="500000">
      <assgn freq_mhz="29750"/>
      <e_as_stn stn_name="TAIL" stn_cls="UO" gain="36" pattern="A-25*LOG(FI)" coefa="32"/>
      <emiss seq_no="1" design_emi="25M0G7W--" pwr_ds_min="-70" pwr_ds_max="-58"/>
    </grp>
    <grp grp_id="303" beam_name="PACR" emi_rcp="R" bdwdth="500000">
      <assgn freq_mhz="28750"/>
      <e_as_stn stn_name="GATEWAY" stn_cls="TC" gain="64" pattern="REC-580-6"/>
      <emiss seq_no="1" design_emi="250MG7W--" pwr_ds_min="-78" pwr_ds_max="-62"/>
    </grp>
  </notice>
</filings>
