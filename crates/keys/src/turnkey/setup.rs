//! Makes a sub-organisation and its wallets under a set-up key, and leaves the passkey alone in control.

use alloy_primitives::{Address, B256};
use holdfast_protocol::{Key, KeyImage, Role, account_address};
use turnkey_client::TurnkeyP256ApiKey;
use turnkey_client::generated::external::data::v1::User;
use turnkey_client::generated::immutable::common::v1::{AddressFormat, Curve, PathFormat};
use turnkey_client::generated::{
    Attestation, AuthenticatorParamsV2, CreateSubOrganizationIntentV8, CreateWalletIntent,
    GetOrganizationConfigsRequest, GetPoliciesRequest, GetUsersRequest, RootUserParamsV5,
    UpdateRootQuorumIntent, WalletAccountParams,
};

use super::error::retrying;
use super::{Client, Owner, Turnkey, TurnkeyError, api_key, client, timestamp};
use crate::{API_KEY_LIFETIME, Binding, Error, Refusal, WalletOwner, Wallets};

const OWNER: &str = "owner";
const EVM: (Curve, AddressFormat, &str) = (Curve::Secp256k1, AddressFormat::Ethereum, "m/44'/60'/0'/0/0");
const SOLANA: (Curve, AddressFormat, &str) = (Curve::Ed25519, AddressFormat::Solana, "m/44'/501'/0'/0'");

/// Wallets in which the operator still has a say. Only [`Turnkey::hand_over`] gives them out.
pub struct TurnkeySetup {
    client: Client,
    owner: Owner,
    wallets: Wallets,
}

impl TurnkeySetup {
    pub fn organization_id(&self) -> &str {
        &self.owner.organization_id
    }
}

impl Turnkey {
    /// The root quorum is then either of two users: the passkey's and the set-up key's.
    pub async fn set_up(
        &self,
        owner: &WalletOwner,
        account: Binding,
        setup_key: TurnkeyP256ApiKey,
    ) -> Result<TurnkeySetup, Error> {
        let (intent, at) = (sub_organization(owner, &setup_key), timestamp());
        let create = || self.parent.create_sub_organization(self.organization_id.clone(), at, intent.clone());
        let organization_id = retrying(create).await?.result.sub_organization_id;
        // Nothing promises the order of `rootUserIds`.
        let user = self.users(&organization_id).await?.into_iter().find(|user| user.user_name == OWNER);
        let user_id = user.ok_or_else(|| TurnkeyError::bad_reply("the passkey has no user"))?.user_id;

        let client = client(&self.url, setup_key)?;
        let [sudo, solana] = create_wallet(&client, &organization_id, "Sudo", [EVM, SOLANA]).await?;
        let [operations] = create_wallet(&client, &organization_id, "Operations", [EVM]).await?;
        let (sudo, operations) = (evm_key(Role::Sudo, &sudo)?, evm_key(Role::Operations, &operations)?);
        let solana = bs58::decode(solana).into_vec().map_err(TurnkeyError::bad_reply)?;
        let solana = B256::try_from(&solana[..]).map_err(TurnkeyError::bad_reply)?;
        let account = match account {
            Binding::Existing { address } => address,
            Binding::New { factory, startup, keys } => {
                let image =
                    KeyImage::new(1, keys.into_iter().chain([sudo, operations])).map_err(Refusal::invalid)?;
                image.validate_first().map_err(Refusal::invalid)?;
                account_address(factory, startup, image.hash())
            }
        };
        let owner =
            Owner { organization_id, user_id, credential_id: owner.registration.credential_id.clone() };
        let wallets = Wallets { id: owner.wallets_id(), account, sudo, operations, solana };
        Ok(TurnkeySetup { client, owner, wallets })
    }

    /// Makes the passkey's user the whole root quorum. After any failure it can be called again.
    ///
    /// The set-up user stays, since only the new quorum could delete it. With no policy, it may do nothing.
    pub async fn hand_over(&self, setup: &TurnkeySetup) -> Result<Wallets, Error> {
        let TurnkeySetup { client, owner, wallets } = setup;
        let (intent, at) =
            (UpdateRootQuorumIntent { threshold: 1, user_ids: vec![owner.user_id.clone()] }, timestamp());
        let update = || client.update_root_quorum(owner.organization_id.clone(), at, intent.clone());
        // The reply proves nothing either way: once an earlier try has worked, this key is refused.
        let failure = retrying(update).await.err();
        if self.is_sole_root(owner).await? {
            Ok(wallets.clone())
        } else {
            Err(failure.unwrap_or(TurnkeyError::NotHandedOver).into())
        }
    }

    pub(super) async fn is_sole_root(&self, owner: &Owner) -> Result<bool, TurnkeyError> {
        let id = || owner.organization_id.clone();
        let configs =
            || self.parent.get_organization_configs(GetOrganizationConfigsRequest { organization_id: id() });
        let quorum = retrying(configs).await?.configs.and_then(|configs| configs.quorum);
        let policies = || self.parent.get_policies(GetPoliciesRequest { organization_id: id() });
        let policies = retrying(policies).await?.policies;
        let users = self.users(&owner.organization_id).await?;
        Ok(quorum.is_some_and(|quorum| quorum.threshold == 1 && quorum.user_ids == [owner.user_id.as_str()])
            && policies.is_empty()
            && users.iter().any(|user| user.user_id == owner.user_id && has_only(user, &owner.credential_id)))
    }

    async fn users(&self, organization_id: &str) -> Result<Vec<User>, TurnkeyError> {
        let list = || self.parent.get_users(GetUsersRequest { organization_id: organization_id.into() });
        Ok(retrying(list).await?.users)
    }
}

/// Whether nothing acts as the user but this passkey and temporary keys.
fn has_only(user: &User, credential_id: &str) -> bool {
    matches!(&user.authenticators[..], [only] if only.credential_id == credential_id)
        && user.api_keys.iter().all(|key| matches!(key.expiration_seconds, Some(1..=API_KEY_LIFETIME)))
        && user.oauth_providers.is_empty()
        && user.wallet_authenticators.is_empty()
        && [&user.user_email, &user.user_phone_number].into_iter().flatten().all(String::is_empty)
}

fn sub_organization(owner: &WalletOwner, setup_key: &TurnkeyP256ApiKey) -> CreateSubOrganizationIntentV8 {
    let registration = owner.registration.clone();
    let passkey = AuthenticatorParamsV2 {
        authenticator_name: "passkey".into(),
        challenge: registration.challenge,
        attestation: Some(Attestation {
            credential_id: registration.credential_id,
            client_data_json: registration.client_data_json,
            attestation_object: registration.attestation_object,
            transports: Vec::new(),
        }),
    };
    let user = |name: &str, api_keys, authenticators| RootUserParamsV5 {
        user_name: name.into(),
        user_email: None,
        user_phone_number: None,
        api_keys,
        authenticators,
        oauth_providers: Vec::new(),
    };
    CreateSubOrganizationIntentV8 {
        sub_organization_name: format!("Holdfast {}", owner.passkey.id()),
        root_users: vec![
            user(OWNER, Vec::new(), vec![passkey]),
            user("set-up", vec![api_key("set-up".into(), setup_key, None)], Vec::new()),
        ],
        root_quorum_threshold: 1,
        wallet: None,
        // The parent organisation can start each of these for a user.
        disable_email_recovery: Some(true),
        disable_email_auth: Some(true),
        disable_sms_auth: Some(true),
        disable_otp_email_auth: Some(true),
        verification_token: None,
        client_signature: None,
    }
}

/// Gives the accounts' addresses.
async fn create_wallet<const N: usize>(
    client: &Client,
    organization_id: &str,
    name: &str,
    accounts: [(Curve, AddressFormat, &'static str); N],
) -> Result<[String; N], TurnkeyError> {
    let accounts = accounts.map(|(curve, address_format, path)| WalletAccountParams {
        curve,
        path_format: PathFormat::Bip32,
        path: path.into(),
        address_format,
        name: None,
    });
    let intent =
        CreateWalletIntent { wallet_name: name.into(), accounts: accounts.into(), mnemonic_length: None };
    let at = timestamp();
    let created = retrying(|| client.create_wallet(organization_id.into(), at, intent.clone())).await?;
    created.result.addresses.try_into().map_err(|_| TurnkeyError::bad_reply("a wallet has other accounts"))
}

fn evm_key(role: Role, address: &str) -> Result<Key, TurnkeyError> {
    Ok(Key::address(role, address.parse::<Address>().map_err(TurnkeyError::bad_reply)?))
}
